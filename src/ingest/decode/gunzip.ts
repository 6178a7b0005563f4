import { isBinary, NO_BYTES } from "../bytes.ts";
import type { Chunks } from "./chunks.ts";
import { Inflater, TRAILER_BYTES } from "./inflater.ts";
import type { CompressedMembers, MemberEnd } from "./intact.ts";

// Members are read here, and only their contents by zlib: its own gzip reader drops the last of the good
// output when it meets stray bytes, and never gets to the members after a broken one.

const MAGIC_START = 0x1f;
const MAGIC = Buffer.from([MAGIC_START, 0x8b, 0x08]);
const HEADER_BYTES = 10;
const FLAG = { checksum: 2, extra: 4, name: 8, comment: 16 };
/** A slice is small, because it can unpack to a thousand times its size. */
const SLICE_BYTES = 16 * 1024;
/** What is wrongly taken for a member's contents makes zlib fail well within this many bytes. */
const MAX_HELD_BACK_BYTES = 8 * 1024 * 1024;

/** How many slices may be unpacked a second time, besides one for each that is unpacked the first time. */
const FREE_REREADS = 256;

const CUT: MemberEnd = {
  fault: { cause: "the gzip data is cut short: whatever followed is missing", isDamaged: false },
};
const DAMAGED: MemberEnd = { fault: { cause: "the gzip data is damaged", isDamaged: true } };
const BAD_CHECKSUM: MemberEnd = { fault: { cause: "the gzip checksum does not match", isDamaged: true } };

/** What was read and unpacked since something that looks like the header of another member. */
interface HeldBack {
  input: Buffer[];
  output: Buffer[];
  bytes: number;
  /** How the member ended, if that is another's header. */
  end: MemberEnd;
}

export function isGzip(head: Buffer): boolean {
  return head.subarray(0, MAGIC.length).equals(MAGIC);
}

/** Gives each member, and then any bytes that were appended as they are. `onWork` is told the cost of each step. */
export async function* gunzip(chunks: Chunks, onWork: (bytes: number) => void): CompressedMembers {
  const rereads = { left: FREE_REREADS };
  for (;;) {
    await chunks.skipPadding();
    const head = await chunks.peek(({ length }) => length >= HEADER_BYTES);
    if (head.length === 0) return;
    if (!isGzip(head) && !isBinary(head.toString("latin1", 0, HEADER_BYTES))) break;
    // Binary data here is a member whose header is damaged.
    const end = isGzip(head) ? yield* readMember(chunks, onWork, rereads) : DAMAGED;
    yield end;
    if (end.fault) {
      await chunks.skipToMember(
        (chunk) => findHeader(chunk, 0),
        () => isAtHeader(chunks),
      );
    }
  }
  for await (const chunk of chunks) yield* [chunk, {}];
}

/**
 * A cut member may run straight into another, whose bytes would unpack into altered copies of earlier records.
 * So from anything that looks like a header on, output is held back until the checksum has matched.
 */
async function* readMember(
  chunks: Chunks,
  onWork: (bytes: number) => void,
  rereads: { left: number },
): AsyncGenerator<Buffer, MemberEnd> {
  await skipHeader(chunks);
  const inflater = new Inflater();
  const endHere = (): MemberEnd => (inflater.hasPassedTrailer ? DAMAGED : CUT);
  let heldBack: HeldBack | undefined;
  const fail = (end: MemberEnd, unread: Buffer = NO_BYTES): MemberEnd => {
    // Members that each run on into all the later ones would be unpacked over and over.
    if (!heldBack || rereads.left < 0) {
      chunks.unread(unread);
      return heldBack ? DAMAGED : end;
    }
    // Each slice counts twice, because unpacking it again adds one to what is left.
    rereads.left -= 2 * heldBack.input.length;
    chunks.unread(Buffer.concat(heldBack.input));
    return heldBack.end;
  };

  try {
    while (!inflater.rest) {
      if (await isAtHeader(chunks)) heldBack ??= { input: [], output: [], bytes: 0, end: endHere() };
      const slice = await readSlice(chunks);
      if (!slice) return fail(endHere());
      const { output, isDamaged } = await inflater.inflate(slice);
      const outputBytes = output.reduce((sum, data) => sum + data.length, 0);
      onWork(outputBytes);
      rereads.left++;
      if (heldBack) {
        heldBack.input.push(slice);
        heldBack.output.push(...output);
        heldBack.bytes += slice.length + outputBytes;
      } else yield* output;
      if (isDamaged) return fail(DAMAGED);
      if (heldBack && heldBack.bytes > MAX_HELD_BACK_BYTES) {
        yield* heldBack.output;
        heldBack = undefined;
      }
    }

    const more = await chunks.take(Math.max(TRAILER_BYTES - inflater.rest.length, 0));
    heldBack?.input.push(more);
    const trailer = Buffer.concat([inflater.rest, more]);
    if (!inflater.matches(trailer)) {
      // The next member can begin inside a trailer that was cut.
      const next = findHeader(trailer.subarray(0, TRAILER_BYTES + MAGIC.length), 0);
      const isCut = next >= 0 && next < TRAILER_BYTES && inflater.matches(trailer.subarray(0, next));
      return fail(isCut ? CUT : BAD_CHECKSUM, trailer);
    }
    if (trailer.length < TRAILER_BYTES) return fail(CUT);
    chunks.unread(trailer.subarray(TRAILER_BYTES));
    yield* heldBack?.output ?? [];
    return {};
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
    if (flags & text && (await chunks.skipUntil((chunk) => chunk.indexOf(0)))) await chunks.take(1);
  }
  if (flags & FLAG.checksum) await chunks.take(2);
}
