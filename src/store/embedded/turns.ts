/**
 * Lets only a few questions run at once on a server that shares its cores with this process. More would not be
 * answered sooner, and every step of a write would wait for a core behind them.
 */
export class Turns {
  readonly #cores: number;
  readonly #maxMs: number;
  readonly #waiting: (() => void)[] = [];
  #taken = 0;
  #writes = 0;

  /** A turn ends by itself after `maxMs`, so that slow questions do not hold up quick ones for long. */
  constructor(cores: number, maxMs: number) {
    this.#cores = cores;
    this.#maxMs = maxMs;
  }

  get waitingCount(): number {
    return this.#waiting.length;
  }

  /** Waits for a turn, in the order asked, and gives the function that ends it. */
  async take(): Promise<() => void> {
    await new Promise<void>((resolve) => {
      this.#waiting.push(resolve);
      this.#startNext();
    });

    let hasEnded = false;
    const end = (): void => {
      if (hasEnded) return;
      hasEnded = true;
      clearTimeout(timer);
      this.#taken--;
      this.#startNext();
    };
    const timer = setTimeout(end, this.#maxMs);
    return end;
  }

  /** Leaves a core to writing until the function that it gives is called. */
  startWrite(): () => void {
    this.#writes++;
    return () => {
      this.#writes--;
      this.#startNext();
    };
  }

  #startNext(): void {
    // Without writes, one more than the cores, because a question leaves its core idle between statements.
    const most = this.#writes > 0 ? Math.max(1, this.#cores - 1) : this.#cores + 1;
    for (; this.#taken < most && this.#waiting.length > 0; this.#taken++) this.#waiting.shift()?.();
  }
}
