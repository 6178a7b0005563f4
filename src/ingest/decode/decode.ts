import { NO_BYTES } from "../bytes.ts";
import { MAX_COMPRESSIONS } from "../limits.ts";
import { Chunks } from "./chunks.ts";
import { gunzip, isGzip } from "./gunzip.ts";
import { type CompressedMembers, intactContent } from "./intact.ts";
import { findRefusal, SIGNATURE_BYTES } from "./refusals.ts";
import { utf16ByteOrder, utf16ToUtf8 } from "./utf16.ts";
import { isZstd, unzstd } from "./zstd.ts";

export class TooLargeError extends Error {
  constructor(maxBytes: number) {
    super(`The input is larger than the limit of ${maxBytes} bytes, counted after decompression.`);
    this.name = "TooLargeError";
  }
}

/** One step of unpacking costs as much as reading this many bytes, however little comes of it. */
const STEP_COST = 1024;
/** Checking a layer first doubles the work in the layers around it, so only the outer ones are read twice. */
const LAYERS_READ_TWICE = 2;
const TOO_COMPRESSED = `the file is compressed more often than the limit of ${MAX_COMPRESSIONS} times`;

export interface DecodeOptions {
  maxBytes: number;
  /** Gives the same bytes from the start, so that a large checksummed part can be checked before it is used. */
  readAgain?: (() => AsyncIterable<Buffer>) | undefined;
  /** Told after all the text that came before the fault. */
  onFault(cause: string): void;
}

/** Turns a file as it was saved into UTF-8, going by its content. */
export async function* decode(bytes: AsyncIterable<Buffer>, options: DecodeOptions, layer = 0): AsyncGenerator<Buffer> {
  const { maxBytes, readAgain, onFault } = options;
  const chunks = new Chunks(bytes);
  try {
    const head = await chunks.peek(isEnoughToTell);
    const unpack = isGzip(head) ? gunzip : isZstd(head) ? unzstd : undefined;
    if (unpack && layer < MAX_COMPRESSIONS) {
      const members = (packed: AsyncIterable<Buffer>): CompressedMembers => unpackWithin(maxBytes, unpack, packed);
      const membersAgain = readAgain && (() => members(readAgain()));
      const contentAgain =
        membersAgain && layer + 1 < LAYERS_READ_TWICE
          ? () => intactContent(membersAgain(), membersAgain, () => {})
          : undefined;
      const content = intactContent(members(chunks), membersAgain, onFault);
      return yield* decode(content, { ...options, readAgain: contentAgain }, layer + 1);
    }

    const content = limit(chunks, maxBytes);
    const refusal = unpack ? TOO_COMPRESSED : findRefusal(head);
    if (refusal) {
      onFault(refusal);
      // Read to the end, or a sender would see a broken connection instead of the reason.
      for await (const _ of content) yield NO_BYTES;
      return;
    }
    const order = utf16ByteOrder(head);
    yield* order ? utf16ToUtf8(content, order) : content;
  } finally {
    await chunks.close();
  }
}

/** The limit bounds the work too, since members that are tiny or broken give little for their cost. */
async function* unpackWithin(
  maxBytes: number,
  unpack: typeof gunzip,
  packed: AsyncIterable<Buffer>,
): CompressedMembers {
  let cost = 0;
  // Packing can add to the size, but never this much. Without a bound, padding could go on for ever.
  const chunks = new Chunks(limit(packed, maxBytes, 2 * maxBytes + 1024));
  try {
    yield* unpack(chunks, (bytes) => {
      cost += Math.max(bytes, STEP_COST);
      if (cost > 6 * maxBytes + 1024 * Math.min(maxBytes, STEP_COST)) throw new TooLargeError(maxBytes);
    });
  } finally {
    await chunks.close();
  }
}

/** A pipe may pause after one short record, so the end of a line or an object is enough. */
function isEnoughToTell(head: Buffer): boolean {
  if (head.length >= SIGNATURE_BYTES || isGzip(head) || isZstd(head)) return true;
  return head.length >= 16 && head[0] !== 0 && (head.includes("\n") || head.includes("}"));
}

async function* limit(chunks: AsyncIterable<Buffer>, maxBytes: number, allowed = maxBytes): AsyncGenerator<Buffer> {
  let total = 0;
  for await (const chunk of chunks) {
    total += chunk.length;
    if (total > allowed) throw new TooLargeError(maxBytes);
    yield chunk;
  }
}
