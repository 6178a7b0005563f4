// Walks JSON that the scanner has found valid. Values stay bytes, so every digit is kept.
import * as Byte from "../bytes.ts";
import { unescapeString } from "../split/unescape.ts";

const { BACKSLASH, CLOSE_LIST, CLOSE_OBJECT, OPEN_LIST, OPEN_OBJECT, QUOTE } = Byte;

/** A member of an object, or an element of a list, whose key is empty. */
export interface Member {
  key: string;
  value: Buffer;
  /** How many line feeds stand before the value in the object or list. */
  lineFeeds: number;
}

const STARTS_TOKEN = Byte.byteSet(/[^ \t\r\n,:]/);
const ENDS_WORD = Byte.byteSet(/[^\w.+-]/);

export const isObject = (value: Buffer): boolean => value[0] === OPEN_OBJECT;
export const isList = (value: Buffer): boolean => value[0] === OPEN_LIST;
export const isString = (value: Buffer): boolean => value[0] === QUOTE;

/** The content of a string, or the spelling of any other value. */
export const textOf = (value: Buffer): string => (isString(value) ? unescapeString(value) : value).toString();

export function* membersOf(json: Buffer): Generator<Member> {
  const isOneLine = !json.includes(Byte.LF);
  let lineFeeds = 0;
  for (let end = 1, counted = 0; ; ) {
    let start = Byte.findByte(json, STARTS_TOKEN, end);
    if (start >= json.length - 1) return;
    let key = "";
    if (isObject(json)) {
      end = endOfString(json, start);
      key = json.toString("utf8", start + 1, end - 1);
      if (key.includes("\\")) key = textOf(json.subarray(start, end));
      start = Byte.findByte(json, STARTS_TOKEN, end);
    }
    end = endOfValue(json, start);
    if (!isOneLine) lineFeeds += Byte.countLineFeeds(json, counted, start);
    counted = start;
    yield { key, value: json.subarray(start, end), lineFeeds };
  }
}

export const findValue = (members: Member[], name: RegExp): Buffer | undefined =>
  members.find(({ key }) => name.test(key))?.value;

export function objectOf(members: Pick<Member, "key" | "value">[]): Buffer {
  const parts = members.flatMap(({ key, value }, at) => [
    Buffer.from(`${at ? "," : ""}${JSON.stringify(key)}:`),
    value,
  ]);
  return Buffer.concat([Buffer.of(OPEN_OBJECT), ...parts, Buffer.of(CLOSE_OBJECT)]);
}

export function listOf(values: Buffer[]): Buffer {
  const parts = values.flatMap((value, at) => (at ? [Buffer.of(Byte.COMMA), value] : [value]));
  return Buffer.concat([Buffer.of(OPEN_LIST), ...parts, Buffer.of(CLOSE_LIST)]);
}

function endOfString(json: Buffer, start: number): number {
  let at = start + 1;
  while (at < json.length && json[at] !== QUOTE) at += json[at] === BACKSLASH ? 2 : 1;
  return at + 1;
}

function endOfValue(json: Buffer, start: number): number {
  if (json[start] === QUOTE) return endOfString(json, start);
  if (json[start] !== OPEN_OBJECT && json[start] !== OPEN_LIST) return Byte.findByte(json, ENDS_WORD, start + 1);
  let at = start + 1;
  for (let depth = 1; depth > 0 && at < json.length; ) {
    const byte = json[at];
    at = byte === QUOTE ? endOfString(json, at) : at + 1;
    if (byte === OPEN_OBJECT || byte === OPEN_LIST) depth++;
    else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) depth--;
  }
  return at;
}
