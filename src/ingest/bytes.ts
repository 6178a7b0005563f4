import { isUtf8 } from "node:buffer";

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const COLON = 0x3a;
export const OPEN_LIST = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_LIST = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;

export const NO_BYTES: Buffer = Buffer.alloc(0);

/** A table in which the bytes that match are 1. */
export function byteSet(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
}

/** The position of the first byte that is in the set, else the end. */
export function findByte(bytes: Buffer, set: Uint8Array, from = 0, end = bytes.length): number {
  let at = from;
  while (at < end && set[bytes[at] as number] === 0) at++;
  return at;
}

export const LINE_BREAKS = byteSet(/[\r\n]/);

export function countLineFeeds(bytes: Buffer, from: number, to: number): number {
  let count = 0;
  for (let at = from; at < to; at++) if (bytes[at] === LF) count++;
  return count;
}

/** The text, or nothing if the bytes are not UTF-8. */
export function decodeUtf8(bytes: Buffer): string | undefined {
  const text = bytes.toString();
  return text.includes("\uFFFD") && !isUtf8(bytes) ? undefined : text;
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const BINARY_BYTE = /[\x00-\x06\x0e-\x1a]/;

/** Whether it has control characters other than the tabs, bells, backspaces and colour codes that text can hold. */
export const isBinary = (text: string): boolean => BINARY_BYTE.test(text);

const HEX_DIGITS = Buffer.from("0123456789ABCDEF");
const LETTER_X = 0x78;

/** The text, with NUL and whatever is not UTF-8 written as `\xE9`. */
export function showBytes(bytes: Buffer): string {
  const text = decodeUtf8(bytes);
  if (text !== undefined && !text.includes("\0")) return text;

  const shown = Buffer.allocUnsafe(4 * bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; ) {
    const end = at + characterLength(bytes, at);
    if (end === at) {
      const byte = bytes[at++] as number;
      shown[length++] = BACKSLASH;
      shown[length++] = LETTER_X;
      shown[length++] = HEX_DIGITS[byte >> 4] as number;
      shown[length++] = HEX_DIGITS[byte & 15] as number;
    }
    while (at < end) shown[length++] = bytes[at++] as number;
  }
  return shown.toString("utf8", 0, length);
}

/** 0 for NUL, and for whatever RFC 3629 does not allow. */
function characterLength(bytes: Buffer, at: number): number {
  const first = bytes[at] as number;
  if (first < 0x80) return first === 0 ? 0 : 1;
  const length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  if (first < 0xc2 || first > 0xf4 || at + length > bytes.length) return 0;
  for (let next = at + 1; next < at + length; next++) if ((bytes[next] as number) >> 6 !== 0b10) return 0;
  const start = (first << 8) | (bytes[at + 1] as number);
  const isOverlong = (start >= 0xe080 && start < 0xe0a0) || (start >= 0xf080 && start < 0xf090);
  const isSurrogate = start >= 0xeda0 && start <= 0xedbf;
  return isOverlong || isSurrogate || start >= 0xf490 ? 0 : length;
}
