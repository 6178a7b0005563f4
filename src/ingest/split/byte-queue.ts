import { countLineFeeds, findByte, NO_BYTES } from "../bytes.ts";

/** Bytes that have arrived and are not yet read, in one piece. None is ever overwritten, so a view can be kept. */
export class ByteQueue {
  /** How many bytes have been dropped. */
  protected position = 0;

  private buffer = NO_BYTES;
  private start = 0;
  private end = 0;

  get length(): number {
    return this.end - this.start;
  }

  at(offset: number): number | undefined {
    return offset < this.length ? this.buffer[this.start + offset] : undefined;
  }

  view(from = 0, to = this.length): Buffer {
    return this.buffer.subarray(this.start + from, Math.min(this.start + to, this.end));
  }

  /** The offset of the first byte that is in the set, else the length or the limit. */
  find(set: Uint8Array, from: number, limit = this.length): number {
    return findByte(this.buffer, set, this.start + from, Math.min(this.start + limit, this.end)) - this.start;
  }

  /** One character for each byte. */
  latin1(from: number, to: number): string {
    return this.buffer.toString("latin1", this.start + from, Math.min(this.start + to, this.end));
  }

  countLineFeeds(from: number, to: number): number {
    return countLineFeeds(this.buffer, this.start + from, this.start + to);
  }

  append(bytes: Buffer): void {
    if (this.length === 0) {
      // The caller's buffer is used without a copy. It is full, so the next append copies it and never writes to it.
      this.buffer = bytes;
      this.start = 0;
      this.end = bytes.length;
      return;
    }
    if (this.end + bytes.length > this.buffer.length) {
      const grown = Buffer.allocUnsafe(2 * this.length + bytes.length);
      this.end = this.buffer.copy(grown, 0, this.start, this.end);
      this.start = 0;
      this.buffer = grown;
    }
    this.end += bytes.copy(this.buffer, this.end);
  }

  drop(count: number): void {
    this.start += count;
    this.position += count;
    if (this.length === 0) this.append(NO_BYTES);
  }
}
