/** About what a Map and its entry take for each key, besides the text. */
const OVERHEAD_BYTES = 300;

/** A cache with two generations. When the young one is full it becomes the old one, and the old one is dropped. */
export class RecentMap<Value> {
  readonly #capacity: number;
  #young = new Map<string, { key: string; value: Value }>();
  #old = this.#young;
  #bytes = 0;

  /** `megabytes` bounds the keys of one generation. */
  constructor(megabytes: number) {
    this.#capacity = megabytes * 2 ** 20;
  }

  get(key: string): Value | undefined {
    const young = this.#young.get(key);
    if (young) return young.value;
    // The stored key is used again, because the one given may be a slice of a long text that it would keep in memory.
    const old = this.#old.get(key);
    return old && this.set(old.key, old.value);
  }

  set(key: string, value: Value): Value {
    this.#bytes += key.length + OVERHEAD_BYTES;
    if (this.#bytes > this.#capacity) [this.#old, this.#young, this.#bytes] = [this.#young, new Map(), key.length];
    this.#young.set(key, { key, value });
    return value;
  }
}
