export const DIGEST_WORDS = 4;

/** A place holds a digest, its dictionary and its id. */
const PLACE_WORDS = DIGEST_WORDS + 2;
const PLACES_IN_SET = 4;
const SET_WORDS = PLACES_IN_SET * PLACE_WORDS;

/**
 * The ids of digests that were met lately, in memory of a fixed size that the garbage collector need not visit.
 * A digest's first word chooses its set of places, and a new id pushes the oldest of that set out.
 */
export class IdCache {
  readonly #words: Int32Array;
  readonly #sets: number;

  constructor(megabytes: number) {
    this.#sets = Math.ceil((megabytes * 2 ** 20) / (4 * SET_WORDS));
    this.#words = new Int32Array(this.#sets * SET_WORDS);
  }

  #setOf(digests: Int32Array, at: number): number {
    return (((digests[at] as number) >>> 1) % this.#sets) * SET_WORDS;
  }

  /** The id of the digest at this index, or 0. */
  get(dictionary: number, digests: Int32Array, index: number): number {
    const words = this.#words;
    const at = index * DIGEST_WORDS;
    const set = this.#setOf(digests, at);
    for (let place = set; place < set + SET_WORDS; place += PLACE_WORDS) {
      let same = 0;
      while (same < DIGEST_WORDS && words[place + same] === digests[at + same]) same++;
      if (same === DIGEST_WORDS && words[place + same] === dictionary) return words[place + same + 1] as number;
    }
    return 0;
  }

  set(dictionary: number, digests: Int32Array, index: number, id: number): void {
    const at = index * DIGEST_WORDS;
    const set = this.#setOf(digests, at);
    this.#words.copyWithin(set + PLACE_WORDS, set, set + SET_WORDS - PLACE_WORDS);
    this.#words.set([...digests.subarray(at, at + DIGEST_WORDS), dictionary, id], set);
  }
}
