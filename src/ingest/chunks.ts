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

  /** The coming bytes, as soon as they are enough or the stream has ended. They stay unread. */
  async peek(isEnough: (head: Buffer) => boolean): Promise<Buffer> {
    let head = (await this.read()) ?? Buffer.alloc(0);
    while (!isEnough(head)) {
      const chunk = await this.read();
      if (!chunk) break;
      head = Buffer.concat([head, chunk]);
    }
    this.unread(head);
    return head;
  }

  /** Reads this many bytes, or all that are left. */
  async take(length: number): Promise<Buffer> {
    await this.peek((head) => head.length >= length);
    return (await this.read(length)) ?? Buffer.alloc(0);
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Buffer> {
    for (let chunk = await this.read(); chunk; chunk = await this.read()) yield chunk;
  }

  async close(): Promise<void> {
    await this.source.return?.();
  }
}
