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

/** The position of the first byte that is in the set, else the length. */
export function findByte(bytes: Buffer, set: Uint8Array, from = 0): number {
  const end = bytes.length;
  let at = from;
  while (at < end && set[bytes[at] as number] === 0) at++;
  return at;
}

/** The position of the first line break, else the length. */
export function findLineEnd(bytes: Buffer): number {
  const feed = bytes.indexOf(LF);
  const line = feed < 0 ? bytes : bytes.subarray(0, feed);
  const carriageReturn = line.indexOf(CR);
  return carriageReturn < 0 ? line.length : carriageReturn;
}

export function countLineFeeds(bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) count++;
  return count;
}

/** The text, or nothing if the bytes are not UTF-8. */
export function decodeUtf8(bytes: Buffer): string | undefined {
  const text = bytes.toString();
  return text.includes("\uFFFD") && !isUtf8(bytes) ? undefined : text;
}

const CHARACTER_OR_STRAY_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const ESCAPES = Array.from({ length: 256 }, (_, byte) => `\\x${byte.toString(16).toUpperCase().padStart(2, "0")}`);

/** The text, with NUL and whatever is not UTF-8 written as `\xE9`. */
export function showBytes(bytes: Buffer): string {
  const text = decodeUtf8(bytes) ?? bytes.toString("latin1").replace(CHARACTER_OR_STRAY_BYTE, showCharacter);
  return text.replaceAll("\0", "\\x00");
}

function showCharacter(latin1: string): string {
  const character = latin1.length > 1 ? decodeUtf8(Buffer.from(latin1, "latin1")) : undefined;
  return character ?? Array.from(latin1, (byte) => ESCAPES[byte.charCodeAt(0)]).join("");
}
