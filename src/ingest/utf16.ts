import { NO_BYTES } from "./bytes.ts";

type ByteOrder = "little" | "big";

/** By the byte-order mark or, without one, by the zeros between the first two characters. */
export function utf16ByteOrder(head: Buffer): ByteOrder | undefined {
  const start = head.toString("latin1", 0, 4);
  if (/^(?:\xff\xfe|[\t-~]\0[\t-~]\0)/.test(start)) return "little";
  if (/^(?:\xfe\xff|\0[\t-~]\0[\t-~])/.test(start)) return "big";
  return undefined;
}

export async function* utf16ToUtf8(chunks: AsyncIterable<Buffer>, order: ByteOrder): AsyncGenerator<Buffer> {
  let rest = NO_BYTES;
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    let length = bytes.length - (bytes.length % 2);
    const lastHighByte = bytes[length - (order === "little" ? 1 : 2)] ?? 0;
    const endsInsidePair = (lastHighByte & 0xfc) === 0xd8;
    if (endsInsidePair) length -= 2;

    rest = Buffer.from(bytes.subarray(length));
    const units = bytes.subarray(0, length);
    yield encode((order === "big" ? units.swap16() : units).toString("utf16le"));
  }
  yield rest;
}

/** Half a surrogate pair becomes bytes that are not UTF-8, so that its record is rejected rather than altered. */
function encode(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const parts = text.split(/(\p{Surrogate})/u).map((part, index) => {
    if (index % 2 === 0) return Buffer.from(part);
    const unit = part.charCodeAt(0);
    return Buffer.from([0xed, 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f)]);
  });
  return Buffer.concat(parts);
}
