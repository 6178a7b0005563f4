const OVERHEAD_BYTES = 300;

/** Keeps what was used lately: when one generation is full, whatever was not used during it is dropped. */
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
    // The key given may be a slice that keeps a whole record alive.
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
