import { say } from "../output/terminal.ts";

const SHOWN = 5;

/** Messages of one kind, of which only the first few are worth a screen. */
export class Notices {
  readonly #whenFull: string;
  #count = 0;

  constructor(whenFull: string) {
    this.#whenFull = whenFull;
  }

  add(message: string): void {
    this.#count++;
    if (this.#count <= SHOWN) say(message);
    else if (this.#count === SHOWN + 1) say(this.#whenFull);
  }
}
