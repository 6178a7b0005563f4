import { crc32, createInflateRaw } from "node:zlib";

export const TRAILER_BYTES = 8;
/** Damage that hides the end lies in the last block, and no common packer makes a block larger than this. */
const MAX_SIZE_ERROR = 8 * 1024 * 1024;

/** Logs seldom pack better than this, so a small member cannot state a large size. */
const MAX_RATIO = 200;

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
  private lastBytes = Buffer.alloc(0);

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

    this.lastBytes = Buffer.concat([this.lastBytes, slice.subarray(-4)]).subarray(-4);
    this.written += slice.length;
    const unread = this.written - this.stream.bytesWritten;
    if (!error && unread > 0) this.rest = slice.subarray(-unread);
    return { output: this.output.splice(0), isDamaged: Boolean(error) };
  }

  /** Whether the trailer, or as much of it as there is, fits what was unpacked. */
  matches(trailer: Buffer): boolean {
    const expected = Buffer.alloc(TRAILER_BYTES);
    expected.writeUInt32LE(this.checksum);
    expected.writeUInt32LE(this.size % 2 ** 32, 4);
    const length = Math.min(trailer.length, TRAILER_BYTES);
    return expected.subarray(0, length).equals(trailer.subarray(0, length));
  }

  /**
   * Whether the last bytes read give about the size of what was unpacked, as a trailer does. Then the member was not
   * cut short: damage hid its end from zlib. Zeros, which a crash leaves, count as damage too.
   */
  get hasPassedTrailer(): boolean {
    if (this.lastBytes.length < 4) return false;
    const stated = this.lastBytes.readUInt32LE();
    const difference = Math.abs(stated - (this.size % 2 ** 32));
    return (
      stated === 0 ||
      Math.min(difference, 2 ** 32 - difference) < Math.min(MAX_SIZE_ERROR, this.size + MAX_RATIO * this.written)
    );
  }

  close(): void {
    this.stream.destroy();
  }
}
