import { CR, LF, NO_BYTES } from "../bytes.ts";

/** A stream of bytes that can be looked into, and put back. */
export class Chunks implements AsyncIterable<Buffer> {
  private readonly source: AsyncIterator<Buffer>;
  private readonly returned: Buffer[] = [];

  constructor(source: AsyncIterable<Buffer>) {
    this.source = source[Symbol.asyncIterator]();
  }

  async read(maxLength = Number.POSITIVE_INFINITY): Promise<Buffer | undefined> {
    const chunk: Buffer | undefined = this.returned.pop() ?? (await this.source.next()).value;
    if (!chunk || chunk.length <= maxLength) return chunk;
    this.unread(chunk.subarray(maxLength));
    return chunk.subarray(0, maxLength);
  }

  unread(chunk: Buffer): void {
    if (chunk.length > 0) this.returned.push(chunk);
  }

  /** The coming bytes, as soon as they are enough, or at an empty chunk or the end. They stay unread. */
  async peek(isEnough: (head: Buffer) => boolean): Promise<Buffer> {
    let head = (await this.read()) ?? NO_BYTES;
    while (!isEnough(head)) {
      const chunk = await this.read();
      if (!chunk?.length) break;
      head = Buffer.concat([head, chunk]);
    }
    this.unread(head);
    return head;
  }

  /** Reads this many bytes, or all that are left. */
  async take(length: number): Promise<Buffer> {
    if (length === 0) return NO_BYTES;
    await this.peek((head) => head.length >= length);
    return (await this.read(length)) ?? NO_BYTES;
  }

  /** Drops the bytes before the position that `find` gives, and tells whether there was one. */
  async skipUntil(find: (chunk: Buffer) => number): Promise<boolean> {
    for await (const chunk of this) {
      const at = find(chunk);
      if (at < 0) continue;
      this.unread(chunk.subarray(at));
      return true;
    }
    return false;
  }

  /** Drops bytes until the next ones begin a member. `find` gives where one may begin, from the bytes of one chunk. */
  async skipToMember(find: (chunk: Buffer) => number, isAtMember: () => Promise<boolean>): Promise<void> {
    while ((await this.skipUntil(find)) && !(await isAtMember())) await this.take(1);
  }

  /** Drops the zeros and line breaks that tools leave between members. */
  async skipPadding(): Promise<void> {
    await this.skipUntil((chunk) => chunk.findIndex((byte) => byte !== 0 && byte !== LF && byte !== CR));
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Buffer> {
    for (let chunk = await this.read(); chunk; chunk = await this.read()) yield chunk;
  }

  async close(): Promise<void> {
    await this.source.return?.();
  }
}
