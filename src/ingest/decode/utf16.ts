import { NO_BYTES } from "../bytes.ts";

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
  const bytes = Buffer.from(text);
  let at = 0;
  for (const character of text) {
    const point = character.codePointAt(0) as number;
    if (point >= 0xd800 && point <= 0xdfff) {
      // In place of the three bytes of U+FFFD.
      bytes[at] = 0xed;
      bytes[at + 1] = 0x80 | ((point >> 6) & 0x3f);
      bytes[at + 2] = 0x80 | (point & 0x3f);
    }
    at += point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
  }
  return bytes;
}
