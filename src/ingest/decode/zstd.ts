// Node.js 20 has no zstd. The library that unpacks the blocks checks nothing, so frames are read here (RFC 8878).
import { setImmediate } from "node:timers/promises";
import xxhash, { type XXHashAPI } from "xxhash-wasm";
import type { Chunks } from "./chunks.ts";
import type { CompressedMembers, MemberEnd } from "./intact.ts";
import { blockUnpacker, MAGIC, MAX_BLOCK_BYTES } from "./zstd-blocks.ts";

const FLAG = { checksum: 4, reserved: 8, singleSegment: 32 };
const BLOCK_HEADER_BYTES = 3;
const CHECKSUM_BYTES = 4;
/** How many reads, of a block or of its header, are searched for the next frame after a fault. */
const RECENT_READS = 8;
const RUN_BLOCK = 1;
/** What `zstd -19` uses, four times over. The library moves the whole window for each block. */
const MAX_WINDOW_BYTES = 32 * 1024 * 1024;
/** Moving this many bytes of the window costs as much as reading one. */
const WINDOW_BYTES_PER_COST = 64;
/** So high that a request body is refused before it can time out often. */
const TIMEOUT_COST = 2 ** 28;

const CUT: MemberEnd = {
  fault: { cause: "the zstd data is cut short: whatever followed is missing", isDamaged: false },
};
const DAMAGED: MemberEnd = { fault: { cause: "the zstd data is damaged", isDamaged: true } };
const UNSUPPORTED: MemberEnd = {
  fault: {
    cause:
      "this zstd data needs a dictionary or a window over 32 MB; unpack it first: zstd -dc --long=31 FILE | auditgraph import -",
    isDamaged: false,
  },
};

const isFrame = (head: Buffer): boolean => head.subarray(0, MAGIC.length).equals(MAGIC);
const isSkippable = (head: Buffer): boolean => head.length >= 4 && head.readUInt32LE() >>> 4 === 0x184d2a5;
export const isZstd = (head: Buffer): boolean => isFrame(head) || isSkippable(head);

let hashes: Promise<XXHashAPI> | undefined;

/** `onWork` is told the cost of each step, in bytes. */
export async function* unzstd(chunks: Chunks, onWork: (bytes: number) => void): CompressedMembers {
  for (;;) {
    await chunks.skipPadding();
    const head = await chunks.peek(({ length }) => length >= MAGIC.length);
    if (head.length === 0) return;
    onWork(0);
    const end = isFrame(head)
      ? yield* readFrame(chunks, onWork)
      : isSkippable(head)
        ? await skipFrame(chunks)
        : DAMAGED;
    yield end;
    if (end.fault)
      await chunks.skipToMember(findFrame, async () => isFrame(await chunks.peek(({ length }) => length >= 4)));
  }
}

/** Where a frame may begin, which at the end of a chunk shows only in part. */
function findFrame(chunk: Buffer): number {
  for (let at = chunk.indexOf(MAGIC[0] as number); at >= 0; at = chunk.indexOf(MAGIC[0] as number, at + 1)) {
    const start = chunk.subarray(at, at + MAGIC.length);
    if (start.equals(MAGIC.subarray(0, start.length))) return at;
  }
  return -1;
}

async function skipFrame(chunks: Chunks): Promise<MemberEnd> {
  const header = await chunks.take(8);
  if (header.length < 8) return CUT;
  for (let left = header.readUInt32LE(4); left > 0; ) {
    const chunk = await chunks.read(left);
    if (!chunk) return CUT;
    left -= chunk.length;
  }
  return {};
}

interface FrameHeader {
  hasChecksum: boolean;
  windowBytes: number;
  contentBytes: number | undefined;
}

async function readFrameHeader(chunks: Chunks): Promise<FrameHeader | MemberEnd> {
  const flags = (await chunks.take(MAGIC.length + 1))[MAGIC.length];
  if (flags === undefined) return CUT;
  if (flags & FLAG.reserved) return DAMAGED;
  const windowLength = flags & FLAG.singleSegment ? 0 : 1;
  const dictionaryLength = [0, 1, 2, 4][flags & 3] as number;
  const sizeLength = [1 - windowLength, 2, 4, 8][flags >> 6] as number;
  const fields = await chunks.take(windowLength + dictionaryLength + sizeLength);
  if (fields.length < windowLength + dictionaryLength + sizeLength) return CUT;

  const size = fields.subarray(windowLength + dictionaryLength).reduceRight((sum, byte) => sum * 256 + byte, 0);
  const contentBytes = sizeLength === 0 ? undefined : sizeLength === 2 ? size + 256 : size;
  const window = fields[0] as number;
  const windowBytes = windowLength ? 2 ** (10 + (window >> 3)) * (1 + (window & 7) / 8) : (contentBytes as number);
  const hasDictionary = fields.subarray(windowLength, windowLength + dictionaryLength).some(Boolean);
  if (hasDictionary || windowBytes > MAX_WINDOW_BYTES) return UNSUPPORTED;
  return { hasChecksum: (flags & FLAG.checksum) !== 0, windowBytes, contentBytes };
}

async function* readFrame(chunks: Chunks, onWork: (bytes: number) => void): AsyncGenerator<Buffer, MemberEnd> {
  const header = await readFrameHeader(chunks);
  if (!("windowBytes" in header)) return header;
  hashes ??= xxhash();
  const hash = (await hashes).create64();
  const unpack = blockUnpacker(header.windowBytes);
  let size = 0;
  // A frame that is cut may be followed by another, whose first bytes are then read as part of this one.
  const recent: Buffer[] = [];
  const take = async (length: number): Promise<Buffer> => {
    const bytes = await chunks.take(length);
    if (recent.push(bytes) > RECENT_READS) recent.shift();
    return bytes;
  };
  const fail = (end: MemberEnd): MemberEnd => {
    const bytes = Buffer.concat(recent);
    const next = bytes.indexOf(MAGIC);
    onWork(bytes.length);
    chunks.unread(bytes.subarray(next < 0 ? 1 - MAGIC.length : next));
    return next >= 0 && next < bytes.length - (recent.at(-1)?.length ?? 0) ? DAMAGED : end;
  };

  for (let isLast = false; !isLast; ) {
    const blockHeader = await take(BLOCK_HEADER_BYTES);
    if (blockHeader.length < BLOCK_HEADER_BYTES) return fail(CUT);
    const bits = blockHeader.readUIntLE(0, BLOCK_HEADER_BYTES);
    if (bits >> 3 > MAX_BLOCK_BYTES) return fail(DAMAGED);
    const length = ((bits >> 1) & 3) === RUN_BLOCK ? 1 : bits >> 3;
    const block = await take(length);
    if (block.length < length) return fail(CUT);
    const content = unpack(bits, block);
    if (content === "timed out") onWork(TIMEOUT_COST);
    if (!Buffer.isBuffer(content)) return fail(DAMAGED);
    onWork(content.length + header.windowBytes / WINDOW_BYTES_PER_COST);
    hash.update(content);
    size += content.length;
    isLast = (bits & 1) === 1;
    yield content;
    await setImmediate();
  }

  const checksum = await take(header.hasChecksum ? CHECKSUM_BYTES : 0);
  const expected = Buffer.alloc(CHECKSUM_BYTES);
  expected.writeUInt32LE(Number(hash.digest() & 0xffffffffn));
  const matches = checksum.equals(expected.subarray(0, checksum.length)) && (header.contentBytes ?? size) === size;
  if (!matches) return fail(DAMAGED);
  return header.hasChecksum && checksum.length < CHECKSUM_BYTES ? fail(CUT) : {};
}
