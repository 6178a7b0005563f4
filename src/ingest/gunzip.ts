import { crc32, createInflateRaw } from "node:zlib";
import type { Chunks } from "./chunks.ts";

// Members are read here, and only their contents by zlib: its own gzip reader drops the last of the sound
// output when it meets stray bytes, and never gets to the members after a broken one.

const MAGIC = Buffer.from([0x1f, 0x8b, 0x08]);
const HEADER_BYTES = 10;
const FLAG = { checksum: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };
/** Small, because it can grow a thousandfold at once. */
const SLICE_BYTES = 16 * 1024;
/** How far back to look for a member that a cut one ran into. */
const LOOK_BACK_BYTES = 128 * 1024;

const CUT = "the gzip data is cut short: whatever followed is missing";
const DAMAGED = "the gzip data is damaged: whatever followed in this member is missing";
const BAD_CHECKSUM = "the gzip checksum does not match: records before this line may have been altered";

export function isGzip(head: Buffer): boolean {
  return head.subarray(0, MAGIC.length).equals(MAGIC);
}

/** The contents of all members, and then any bytes that were appended as they are. */
export async function* gunzip(chunks: Chunks, onFault: (cause: string) => void): AsyncGenerator<Buffer> {
  for (;;) {
    const head = await chunks.peek(({ length }) => length >= MAGIC.length);
    if (head[0] === 0x00 || head[0] === 0x0a || head[0] === 0x0d) {
      await skipUntil(chunks, (chunk) => chunk.findIndex((byte) => byte !== 0x00 && byte !== 0x0a && byte !== 0x0d));
    } else if (isGzip(head)) {
      const fault = yield* readMember(chunks);
      if (fault === undefined) continue;
      onFault(fault);
      await skipToMember(chunks);
    } else return yield* chunks;
  }
}

async function* readMember(chunks: Chunks): AsyncGenerator<Buffer, string | undefined> {
  await skipHeader(chunks);
  const inflater = createInflateRaw({ chunkSize: 64 * 1024 });
  const output: Buffer[] = [];
  inflater.on("data", (data: Buffer) => output.push(data));
  let settle: (error?: Error | null) => void = () => {};
  inflater.on("error", (error) => settle(error));

  const recent: Buffer[] = [];
  let recentBytes = 0;
  const fail = (cause: string): string => {
    chunks.unread(Buffer.concat(recent));
    return cause;
  };

  try {
    let checksum = 0;
    for (let written = 0; written === inflater.bytesWritten; ) {
      const slice = await chunks.read(SLICE_BYTES);
      if (!slice) return fail(CUT);
      while (recentBytes > LOOK_BACK_BYTES) recentBytes -= recent.shift()?.length ?? 0;
      recent.push(slice);
      recentBytes += slice.length;
      written += slice.length;

      const error = await new Promise<Error | null | undefined>((resolve) => {
        settle = resolve;
        inflater.write(slice, resolve);
      });
      while (inflater.read() !== null);
      for (const data of output.splice(0)) {
        checksum = crc32(data, checksum);
        yield data;
      }
      if (error) return fail(DAMAGED);
      // zlib leaves unread what follows the end of the contents.
      chunks.unread(slice.subarray(slice.length - (written - inflater.bytesWritten)));
      recent[recent.length - 1] = slice.subarray(0, slice.length - (written - inflater.bytesWritten));
    }
    const trailer = await chunks.take(8);
    recent.push(trailer);
    if (trailer.length < 8) return CUT;
    return trailer.readUInt32LE() === checksum ? undefined : fail(BAD_CHECKSUM);
  } finally {
    inflater.destroy();
  }
}

async function skipHeader(chunks: Chunks): Promise<void> {
  const flags = (await chunks.take(HEADER_BYTES))[3] ?? 0;
  if (flags & FLAG.extra) {
    const [low = 0, high = 0] = await chunks.take(2);
    await chunks.take(low + 256 * high);
  }
  for (const text of [FLAG.name, FLAG.comment]) {
    if (flags & text && (await skipUntil(chunks, (chunk) => chunk.indexOf(0)))) await chunks.take(1);
  }
  if (flags & FLAG.checksum) await chunks.take(2);
}

async function skipToMember(chunks: Chunks): Promise<void> {
  while (await skipUntil(chunks, (chunk) => chunk.indexOf(0x1f))) {
    const head = await chunks.peek(({ length }) => length >= HEADER_BYTES);
    if (isGzip(head) && ((head[3] ?? 0) & FLAG.reserved) === 0) return;
    await chunks.take(1);
  }
}

/** Drops the bytes before the position that `find` gives, and tells whether there was one. */
async function skipUntil(chunks: Chunks, find: (chunk: Buffer) => number): Promise<boolean> {
  for await (const chunk of chunks) {
    const at = find(chunk);
    if (at < 0) continue;
    chunks.unread(chunk.subarray(at));
    return true;
  }
  return false;
}
