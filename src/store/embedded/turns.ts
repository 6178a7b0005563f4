/**
 * Lets only a few questions run at once on a server that shares its cores with this process. More would not be
 * answered sooner, and every step of a write would wait for a core behind them.
 */
export class Turns {
  readonly #maxMs: number;
  readonly #waiting: (() => void)[] = [];
  #free: number;

  /** A turn ends by itself after `maxMs`, so that slow questions do not hold up quick ones for long. */
  constructor(count: number, maxMs: number) {
    this.#free = count;
    this.#maxMs = maxMs;
  }

  get waitingCount(): number {
    return this.#waiting.length;
  }

  /** Waits for a turn, in the order asked, and gives the function that ends it. */
  async take(): Promise<() => void> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));

    let hasEnded = false;
    const end = (): void => {
      if (hasEnded) return;
      hasEnded = true;
      clearTimeout(timer);
      const next = this.#waiting.shift();
      if (next) next();
      else this.#free++;
    };
    const timer = setTimeout(end, this.#maxMs);
    return end;
  }
}
