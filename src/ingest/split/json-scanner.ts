import * as Byte from "../bytes.ts";
import { MAX_NESTING, MAX_WRAPPING_DEPTH, TOO_DEEP } from "../limits.ts";
import { isActivityKey } from "../unwrap/keys.ts";
import { unescapeString } from "./unescape.ts";

// Local constants are compiled into the loop; imported ones are looked up for every byte.
const { BACKSLASH, CLOSE_LIST, CLOSE_OBJECT, COLON, COMMA, CR, LF, OPEN_LIST, OPEN_OBJECT, QUOTE, SPACE, TAB } = Byte;

// What comes next. The order matters: from IN_KEY on, the scanner is inside a token.
const VALUE = 0;
const ITEM = 1;
const KEY = 2;
const AFTER_KEY = 3;
const AFTER_VALUE = 4;
const IN_KEY = 5;
const IN_STRING = 6;
const IN_WORD = 7;
const EXPECTED = ["a value", "a value", "a quoted key", "a colon", "a comma or a closing bracket"];

const ENDS_PLAIN_TEXT = Byte.byteSet(/["\\]|[^ -\xff]/);
const ENDS_WORD = Byte.byteSet(/[^\w.+-]/);
const ENDS_DIGITS = Byte.byteSet(/\D/);
const SHORT_ESCAPES = Byte.byteSet(/["\\/bfnrt]/);
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const LETTER_A = 0x61;
const LITERALS = ["false", "true", "null"];

/**
 * Checks one JSON value and finds its end, as its bytes arrive. It builds no values, which keeps every digit and
 * is much quicker than parsing. All positions count from the value's first byte.
 */
export class JsonScanner {
  /** How far the bytes are valid: the value's length, or the place of the error. */
  length = 0;
  error: string | undefined;
  lineFeeds = 0;
  nesting = 0;
  /** It is an object with an activity's key at its top level. */
  isActivity = false;
  /** Where the brackets are that are still open. */
  readonly openers: number[] = [];
  readonly trailingCommas: number[] = [];

  private state = VALUE;
  private readonly closers: number[] = [];
  private tokenStart = 0;
  private hasEscape = false;
  private lastComma = -1;

  /** Scans bytes that will not grow. */
  static of(bytes: Buffer): JsonScanner {
    const scanner = new JsonScanner();
    scanner.scan(bytes);
    return scanner;
  }

  /** Whether the bytes are one value and nothing else. */
  static isValid(bytes: Buffer): boolean {
    const scanner = new JsonScanner();
    return scanner.scan(bytes) && !scanner.error && /^\s*$/.test(bytes.toString("latin1", scanner.length));
  }

  /** Goes on where the last call stopped. Returns false if it needs more bytes. */
  scan(bytes: Buffer): boolean {
    const { closers } = this;
    const end = bytes.length;
    let { length: at, state } = this;

    while (at < end) {
      let byte = bytes[at] as number;
      if (state < IN_KEY) {
        if (byte === QUOTE && state <= KEY) {
          state = state === KEY ? IN_KEY : IN_STRING;
          this.tokenStart = at++;
          this.hasEscape = false;
        } else if (byte === COLON && state === AFTER_KEY) {
          state = VALUE;
          at++;
          continue;
        } else if (byte === COMMA && state === AFTER_VALUE) {
          state = closers[closers.length - 1] === CLOSE_OBJECT ? KEY : ITEM;
          this.lastComma = at++;
          continue;
        } else if (byte === SPACE || byte === LF || byte === CR || byte === TAB) {
          if (byte === LF) this.lineFeeds++;
          at++;
          continue;
        } else if (state !== VALUE && state !== AFTER_KEY && byte === closers[closers.length - 1]) {
          if (state !== AFTER_VALUE && this.lastComma >= 0) this.trailingCommas.push(this.lastComma);
          closers.pop();
          this.openers.pop();
          state = AFTER_VALUE;
          at++;
        } else if (state <= ITEM && (byte === OPEN_OBJECT || byte === OPEN_LIST)) {
          this.openers.push(at);
          this.nesting = Math.max(this.nesting, closers.push(byte === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_LIST));
          if (this.nesting > MAX_NESTING + MAX_WRAPPING_DEPTH) return this.fail(TOO_DEEP, at);
          state = byte === OPEN_OBJECT ? KEY : ITEM;
          this.lastComma = -1;
          at++;
          continue;
        } else if (state <= ITEM && ENDS_WORD[byte] === 0) {
          state = IN_WORD;
          this.tokenStart = at;
        } else {
          return this.fail(`expected ${EXPECTED[state]} but found ${quote(bytes, at, at + 1)}`, at);
        }
      }

      if (state === IN_WORD) {
        while (at < end && ENDS_WORD[bytes[at] as number] === 0) at++;
        if (at === end) break;
        if (!isWord(bytes, this.tokenStart, at)) {
          return this.fail(`${quote(bytes, this.tokenStart, at)} is not a JSON value`, this.tokenStart);
        }
      } else if (state >= IN_KEY) {
        while (at < end && ENDS_PLAIN_TEXT[bytes[at] as number] === 0) at++;
        if (at === end) break;
        byte = bytes[at] as number;
        if (byte === BACKSLASH) {
          const length = escapeLength(bytes, at);
          if (length === undefined) break;
          if (length === 0) return this.fail(`a string has a bad escape, ${quote(bytes, at, at + 2)}`, at);
          this.hasEscape = true;
          at += length;
          continue;
        }
        if (byte === LF || byte === CR) return this.fail("a string is still open at the end of the line", at);
        if (byte !== QUOTE) return this.fail(`a string has the control character ${quote(bytes, at, at + 1)}`, at);
        at++;
        if (state === IN_KEY) {
          if (closers.length === 1) this.isActivity ||= this.endsActivityKey(bytes, at);
          state = AFTER_KEY;
          continue;
        }
      }

      // A value has ended.
      state = AFTER_VALUE;
      if (closers.length === 0) {
        this.length = at;
        return true;
      }
    }
    this.length = at;
    this.state = state;
    return false;
  }

  fail(error: string, at = this.length): true {
    this.error = error;
    this.length = at;
    return true;
  }

  private endsActivityKey(bytes: Buffer, end: number): boolean {
    if (this.hasEscape) return isActivityKey(unescapeString(bytes.subarray(this.tokenStart, end)).toString());
    return (
      bytes[this.tokenStart + 1] === LETTER_A && isActivityKey(bytes.toString("latin1", this.tokenStart + 1, end - 1))
    );
  }
}

/** 0 for a bad escape; nothing if more bytes are needed to tell. */
function escapeLength(bytes: Buffer, at: number): number | undefined {
  if (at + 1 === bytes.length) return undefined;
  if (SHORT_ESCAPES[bytes[at + 1] as number] === 1) return 2;
  const rest = bytes.toString("latin1", at + 1, at + 6);
  if (!/^u[\da-fA-F]*$/.test(rest)) return 0;
  return rest.length === 5 ? 6 : undefined;
}

function isWord(bytes: Buffer, start: number, end: number): boolean {
  if (Byte.findByte(bytes, ENDS_DIGITS, start) === end) return bytes[start] !== 0x30 || end - start === 1;
  for (const literal of LITERALS) {
    let matched = 0;
    while (matched < literal.length && bytes[start + matched] === literal.charCodeAt(matched)) matched++;
    if (matched === literal.length) return start + matched === end;
  }
  return NUMBER.test(bytes.toString("latin1", start, end));
}

const QUOTED_BYTES = Array.from({ length: 256 }, (_, byte) => quoteText(Buffer.of(byte)));

function quote(bytes: Buffer, start: number, end: number): string {
  if (end === start + 1) return QUOTED_BYTES[bytes[start] as number] as string;
  return quoteText(bytes.subarray(start, Math.min(end, start + 20)));
}

function quoteText(bytes: Buffer): string {
  const text = Byte.showBytes(bytes);
  return `'${text.replace(/\p{Cc}/gu, (control) => JSON.stringify(control).slice(1, -1))}'`;
}
