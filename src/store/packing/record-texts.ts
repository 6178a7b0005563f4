import { encodable } from "../../model/json-text.ts";
import { CopyData } from "../db/copy.ts";

// V8 collects its whole heap each time that some tens of megabytes of buffers have been allocated. So the memory of
// a large batch is used again, for as long as the collector leaves it.
const spare: WeakRef<ArrayBuffer>[] = [];
const MOST_SPARE = 8;

export function reuseMemory(memory: ArrayBuffer): void {
  if (spare.length < MOST_SPARE) spare.push(new WeakRef(memory));
}

/**
 * Records that wait to be packed, as bytes. These pass to another thread without a copy, and spare the garbage
 * collector from moving thousands of strings that all outlive a collection.
 */
export class RecordTexts {
  readonly #data = new CopyData(spare.pop()?.deref());
  count = 0;

  static of(records: Iterable<string>): RecordTexts {
    const texts = new RecordTexts();
    for (const record of records) texts.add(record);
    return texts;
  }

  /** Bytes are valid UTF-8. */
  add(record: string | Uint8Array): void {
    if (typeof record === "string") this.#data.text(encodable(record));
    else this.#data.encodedText(record);
    this.count++;
  }

  /** Each record follows its length, in four bytes. */
  get bytes(): Uint8Array {
    return this.#data.bytes.subarray(0, this.#data.length);
  }
}

export function* readRecordTexts(given: Uint8Array): Generator<Buffer> {
  const bytes = Buffer.from(given.buffer, given.byteOffset, given.length);
  for (let at = 0; at < bytes.length; ) {
    const start = at + 4;
    at = start + bytes.readInt32BE(at);
    yield bytes.subarray(start, at);
  }
}
