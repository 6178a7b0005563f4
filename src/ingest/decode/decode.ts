import { NO_BYTES } from "../bytes.ts";
import { MAX_COMPRESSIONS, TOO_WRAPPED } from "../limits.ts";
import { Chunks } from "./chunks.ts";
import { type GunzipListener, gunzip, isGzip } from "./gunzip.ts";
import { findRefusal, SIGNATURE_BYTES } from "./refusals.ts";
import { utf16ByteOrder, utf16ToUtf8 } from "./utf16.ts";

export class TooLargeError extends Error {
  constructor(maxBytes: number) {
    super(`The input is larger than the limit of ${maxBytes} bytes, counted after decompression.`);
    this.name = "TooLargeError";
  }
}

/** Starting zlib on a slice costs as much as reading this many bytes, however little comes of it. */
const SLICE_COST = 1024;

interface DecodeOptions extends GunzipListener {
  maxBytes: number;
}

/** Turns a file as it was saved into UTF-8, going by its content. Faults are told after all that came before them. */
export function decode(
  bytes: AsyncIterable<Buffer>,
  maxBytes: number,
  onFault: (cause: string) => void,
): AsyncGenerator<Buffer> {
  // Members that are tiny or broken give little for their cost, so the limit bounds that too.
  let cost = 0;
  function onSlice(outputBytes: number): void {
    cost += Math.max(outputBytes, SLICE_COST);
    if (cost > 3 * maxBytes + 64 * SLICE_COST) throw new TooLargeError(maxBytes);
  }
  return decodeLayer(bytes, { maxBytes, onFault, onSlice }, 0);
}

async function* decodeLayer(
  bytes: AsyncIterable<Buffer>,
  options: DecodeOptions,
  layer: number,
): AsyncGenerator<Buffer> {
  const chunks = new Chunks(bytes);
  try {
    const head = await chunks.peek(isEnoughToTell);
    if (isGzip(head) && layer < MAX_COMPRESSIONS) {
      // Packing can add to the size, but never this much. Without a bound, padding could go on for ever.
      const packed = new Chunks(limit(chunks, options.maxBytes, 2 * options.maxBytes + 1024));
      return yield* decodeLayer(gunzip(packed, options), options, layer + 1);
    }

    const content = limit(chunks, options.maxBytes);
    const refusal = isGzip(head) ? TOO_WRAPPED : findRefusal(head);
    if (refusal) {
      options.onFault(refusal);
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

/** A pipe may pause after one short record, so the end of a line or an object is enough. */
function isEnoughToTell(head: Buffer): boolean {
  if (head.length >= SIGNATURE_BYTES || isGzip(head)) return true;
  return head.length >= 8 && (head.includes("\n") || head.includes("}"));
}

async function* limit(chunks: AsyncIterable<Buffer>, maxBytes: number, allowed = maxBytes): AsyncGenerator<Buffer> {
  let total = 0;
  for await (const chunk of chunks) {
    total += chunk.length;
    if (total > allowed) throw new TooLargeError(maxBytes);
    yield chunk;
  }
}
