import { crc32, createInflateRaw } from "node:zlib";

/** Unpacks the contents of one gzip member, a slice at a time. */
export class Inflater {
  /** What followed the contents in the last slice, once they have ended. */
  rest: Buffer | undefined;

  private readonly stream = createInflateRaw({ chunkSize: 64 * 1024 });
  private readonly output: Buffer[] = [];
  private settle: (error?: Error | null) => void = () => {};
  private written = 0;
  private checksum = 0;
  private size = 0;

  constructor() {
    this.stream.on("data", (data: Buffer) => {
      this.output.push(data);
      this.checksum = crc32(data, this.checksum);
      this.size += data.length;
    });
    this.stream.on("error", (error) => this.settle(error));
  }

  async inflate(slice: Buffer): Promise<{ output: Buffer[]; isDamaged: boolean }> {
    const error = await new Promise<Error | null | undefined>((resolve) => {
      this.settle = resolve;
      this.stream.write(slice, resolve);
    });
    while (this.stream.read() !== null);

    this.written += slice.length;
    const unread = this.written - this.stream.bytesWritten;
    if (!error && unread > 0) this.rest = slice.subarray(-unread);
    return { output: this.output.splice(0), isDamaged: Boolean(error) };
  }

  matches(trailer: Buffer): boolean {
    return trailer.readUInt32LE(0) === this.checksum && trailer.readUInt32LE(4) === this.size % 2 ** 32;
  }

  close(): void {
    this.stream.destroy();
  }
}
