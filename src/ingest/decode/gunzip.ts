import { NO_BYTES } from "../bytes.ts";
import type { Chunks } from "./chunks.ts";
import { Inflater } from "./inflater.ts";

// Members are read here, and only their contents by zlib: its own gzip reader drops the last of the sound
// output when it meets stray bytes, and never gets to the members after a broken one.

const MAGIC_START = 0x1f;
const MAGIC = Buffer.from([MAGIC_START, 0x8b, 0x08]);
const HEADER_BYTES = 10;
const TRAILER_BYTES = 8;
const FLAG = { checksum: 2, extra: 4, name: 8, comment: 16 };
/** Small, because it can grow a thousandfold at once. */
const SLICE_BYTES = 16 * 1024;
/** What is wrongly taken for a member's contents makes zlib fail well within this many bytes. */
const DOUBT_BYTES = 8 * 1024 * 1024;

/** How many slices may be unpacked a second time, besides one for each that is unpacked the first time. */
const FREE_REREADS = 256;

const CUT = "the gzip data is cut short: whatever followed is missing";
const DAMAGED = "the gzip data is damaged: whatever followed in this member is missing";
const BAD_CHECKSUM = "the gzip checksum does not match: records before this line may have been altered";

export interface GunzipListener {
  onFault(cause: string): void;
  onSlice(outputBytes: number): void;
}

export function isGzip(head: Buffer): boolean {
  return head.subarray(0, MAGIC.length).equals(MAGIC);
}

/** The contents of all members, and then any bytes that were appended as they are. */
export async function* gunzip(chunks: Chunks, listener: GunzipListener): AsyncGenerator<Buffer> {
  const rereads = { left: FREE_REREADS };
  for (;;) {
    const head = await chunks.peek(({ length }) => length >= MAGIC.length);
    if (head[0] === 0x00 || head[0] === 0x0a || head[0] === 0x0d) {
      await skipUntil(chunks, (chunk) => chunk.findIndex((byte) => byte !== 0x00 && byte !== 0x0a && byte !== 0x0d));
    } else if (isGzip(head)) {
      const fault = yield* readMember(chunks, listener, rereads);
      if (fault === undefined) continue;
      // Makes whoever peeks at the output pass it on first.
      yield NO_BYTES;
      listener.onFault(fault);
      yield NO_BYTES;
      await skipToMember(chunks);
    } else return yield* chunks;
  }
}

/**
 * A cut member may run straight into another, whose bytes would unpack into altered copies of earlier records.
 * So from anything that looks like a header on, output is held back until the member has proved sound.
 */
async function* readMember(
  chunks: Chunks,
  listener: GunzipListener,
  rereads: { left: number },
): AsyncGenerator<Buffer, string | undefined> {
  await skipHeader(chunks);
  const inflater = new Inflater();
  let doubt: { input: Buffer[]; output: Buffer[]; bytes: number } | undefined;
  const fail = (cause: string, unread: Buffer = NO_BYTES): string => {
    // Members that each run on into all the later ones would be unpacked over and over.
    if (!doubt || rereads.left < 0) {
      chunks.unread(unread);
      return cause;
    }
    // Twice, because unpacking them again earns one back.
    rereads.left -= 2 * doubt.input.length;
    chunks.unread(Buffer.concat(doubt.input));
    return CUT;
  };

  try {
    while (!inflater.rest) {
      if (await isAtHeader(chunks)) doubt ??= { input: [], output: [], bytes: 0 };
      const slice = await readSlice(chunks);
      if (!slice) return fail(CUT);
      const { output, isDamaged } = await inflater.inflate(slice);
      const outputBytes = output.reduce((sum, data) => sum + data.length, 0);
      listener.onSlice(outputBytes);
      rereads.left++;
      if (doubt) {
        doubt.input.push(slice);
        doubt.output.push(...output);
        doubt.bytes += slice.length + outputBytes;
      } else yield* output;
      if (isDamaged) return fail(DAMAGED);
      if (doubt && doubt.bytes > DOUBT_BYTES) {
        yield* doubt.output;
        doubt = undefined;
      }
    }

    const more = await chunks.take(Math.max(TRAILER_BYTES - inflater.rest.length, 0));
    doubt?.input.push(more);
    const trailer = Buffer.concat([inflater.rest, more]);
    if (trailer.length < TRAILER_BYTES) return fail(CUT);
    if (!inflater.matches(trailer)) return fail(BAD_CHECKSUM, trailer);
    chunks.unread(trailer.subarray(TRAILER_BYTES));
    yield* doubt?.output ?? [];
    return undefined;
  } finally {
    inflater.close();
  }
}

/** Stops before anything that may be a header. */
async function readSlice(chunks: Chunks): Promise<Buffer | undefined> {
  const slice = await chunks.read(SLICE_BYTES);
  if (!slice) return undefined;
  const end = findHeader(slice, 1);
  if (end < 0) return slice;
  chunks.unread(slice.subarray(end));
  return slice.subarray(0, end);
}

async function isAtHeader(chunks: Chunks): Promise<boolean> {
  const head = await chunks.peek((head) => head.length >= HEADER_BYTES || !mayBeHeader(head, 0));
  return head.length >= HEADER_BYTES && mayBeHeader(head, 0);
}

function findHeader(bytes: Buffer, from: number): number {
  for (let at = from; at < bytes.length; at++) if (bytes[at] === MAGIC_START && mayBeHeader(bytes, at)) return at;
  return -1;
}

/** Goes by as many bytes as there are of the magic, the flags, the packing level and the system. */
function mayBeHeader(bytes: Buffer, at: number): boolean {
  for (let offset = 0; offset < MAGIC.length; offset++) {
    if ((bytes[at + offset] ?? MAGIC[offset]) !== MAGIC[offset]) return false;
  }
  const flags = bytes[at + 3] ?? 0;
  const level = bytes[at + 8] ?? 0;
  const system = bytes[at + 9] ?? 0;
  return flags < 0x20 && (level === 0 || level === 2 || level === 4) && (system < 0x20 || system === 0xff);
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
  while ((await skipUntil(chunks, (chunk) => findHeader(chunk, 0))) && !(await isAtHeader(chunks))) {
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
