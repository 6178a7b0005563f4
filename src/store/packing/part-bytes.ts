import { SEPARATOR } from "./layout.ts";

const ROOM = 16 * 1024;

/** Gathers the pieces of one part of a record, in memory that is used again for the next record. */
export class PartBytes {
  #bytes = Buffer.allocUnsafeSlow(ROOM);
  #view = new DataView(this.#bytes.buffer);
  length = 0;

  clear(): void {
    this.length = 0;
    if (this.#bytes.length > ROOM) this.#resize(ROOM);
  }

  #resize(room: number): void {
    const bytes = Buffer.allocUnsafeSlow(room);
    this.#bytes.copy(bytes, 0, 0, this.length);
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }

  /** Leaves room for one code more. Pieces are short, and a loop copies them in less time than a call takes. */
  add(source: DataView, start: number, end: number): void {
    const length = this.length + end - start;
    if (length + 1 > this.#bytes.length) this.#resize(2 * length);
    const view = this.#view;
    const shift = this.length - start;
    let at = start;
    for (; at + 4 <= end; at += 4) view.setInt32(at + shift, source.getInt32(at, true), true);
    for (; at < end; at++) view.setUint8(at + shift, source.getUint8(at));
    this.length = length;
  }

  addCode(code: string): void {
    this.#bytes[this.length++] = code.charCodeAt(0);
  }

  addSeparated(source: DataView, start: number, end: number): void {
    if (this.length > 0) this.addCode(SEPARATOR);
    this.add(source, start, end);
  }

  /** One character for each byte. It tells texts apart as well as the text does, and is far quicker to make. */
  toCacheKey(): string {
    return this.#bytes.toString("latin1", 0, this.length);
  }

  toString(): string {
    return this.#bytes.toString("utf8", 0, this.length);
  }
}
