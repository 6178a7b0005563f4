import { NO_BYTES } from "./bytes.ts";

/** Bytes that have arrived and are not yet read, in one piece. A view lasts until the next `append`. */
export class ByteQueue {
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

  append(bytes: Buffer): void {
    if (this.length === 0) {
      // Borrowed, not copied: it has no room to spare, so it is never written to.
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
    if (this.length === 0) this.append(NO_BYTES);
  }
}
