import * as Byte from "../bytes.ts";
import { EXCERPT_BYTES, MAX_WRAPPING_DEPTH, TOO_DEEP, TOO_LARGE } from "../limits.ts";
import { PlainActivity } from "../log-item.ts";
import type { Output } from "../output.ts";
import { PAUSE, type Reading } from "../reading.ts";
import { type InnerLog, InnerLogs } from "../unwrap/inner-logs.ts";
import { hasActivityKey, isStatementKey, mayBePartOfActivity } from "../unwrap/keys.ts";
import { type Place, placeOfMember } from "../unwrap/place.ts";
import { Unwrapper } from "../unwrap/unwrap.ts";
import { type Damage, describeError, findDamageEnd, findOpenList, isPrettyPrinted } from "./broken-json.ts";
import { Cursor } from "./cursor.ts";
import type { Input } from "./input.ts";
import { LineReader } from "./line-reader.ts";
import { readPlainLines } from "./plain-line.ts";

// NUL fills the hole that a truncated log leaves; 0x1E separates JSON text sequences; 0x1A ends a DOS file.
const BLANKS = new Set([Byte.SPACE, Byte.TAB, 0x00, 0x1a, 0x1e]);
const ENDS_SPACE = Byte.byteSet(/[^ \t\r\n]/);
const ENDS_WORD = Byte.byteSet(/[^\w.+-]/);
/** How far a key is looked for before a bracket, and a first element after one. */
const NEARBY_BYTES = 64;
const WORD = /^(?:-?\d[\d.eE+-]*|true|false|null)$/;
const STARTS_PAIR = /^\{"(?:key"|name|fiel)/i;
const REST_OF_WRAPPER = /^(?:\}|"[^"]*"\s*:)/;
const OWN_JSON_LINE = /^\{[^{]*"(?:level|lvl)"\s*:[^{]*"msg"\s*:/;
const FRAGMENT = "this looks like part of an activity, but is not a JSON object, nor CSV under a known header";
const UNCLOSED_LIST = "the list is not closed: records may be missing after this line";
const ONE_LINE: Damage = { validLength: 0, isPrettyPrinted: false, wrapsNothing: false };

/**
 * Cuts UTF-8 into records as it arrives, and reports each as soon as its last byte is there. The form is decided
 * record by record, so forms can be mixed. Text found inside a record goes to a splitter of its own.
 */
export class Splitter implements InnerLog {
  private readonly cursor: Cursor;
  private readonly input: Input;
  private readonly lines: LineReader;
  private readonly unwrapper: Unwrapper;
  private readonly reading = this.readRecords();
  /** The open brackets of a value that is read entry by entry, each with the key under which it stands. */
  private openBrackets: { isList: boolean; key: string }[] = [];
  /** In such a value, the key whose value comes next. */
  private lastKey = "";
  private expectsPlainLines = false;

  constructor(output: Output) {
    this.cursor = new Cursor(output, new InnerLogs(output, () => new Splitter(output)));
    this.input = this.cursor.input;
    this.lines = new LineReader(this.cursor);
    this.unwrapper = new Unwrapper(output, this.cursor.innerLogs);
  }

  get line(): number {
    return this.cursor.line;
  }

  get textCount(): number {
    return this.cursor.textCount;
  }

  get isIdle(): boolean {
    return this.input.length === 0 && this.openBrackets.length === 0 && this.cursor.innerLogs.isIdle;
  }

  /** The bytes must not change afterwards. An inner log is told where they stand in the file. */
  *write(bytes: Buffer, place?: Place): Reading {
    if (place) this.cursor.outer = place;
    if (place && this.input.length === 0) {
      this.cursor.line = place.line;
      this.cursor.isAtLineStart = true;
    }
    // Bytes are copied only to join those that wait. So a line that was cut is finished first, by itself.
    const lineEnd = this.input.length > 0 ? bytes.indexOf(Byte.LF) + 1 : 0;
    for (const piece of lineEnd > 0 && lineEnd < bytes.length
      ? [bytes.subarray(0, lineEnd), bytes.subarray(lineEnd)]
      : [bytes]) {
      this.input.append(piece);
      while (this.reading.next().value === PAUSE) yield PAUSE;
    }
  }

  /** Reports all that is unfinished. More may be written afterwards. */
  *end(): Reading {
    yield* this.endRecord();
    yield* this.cursor.innerLogs.end();
  }

  *endRecord(): Reading {
    this.input.isEnding = true;
    while (this.reading.next().value === PAUSE) yield PAUSE;
    this.input.isEnding = false;
    yield* this.abandonBrackets();
  }

  private get place(): Place {
    let { place } = this.cursor;
    for (const { isList, key } of this.openBrackets) {
      if (key) place = placeOfMember(place, key, 0);
      if (isList) place = placeOfMember(place, "", 0);
    }
    return this.lastKey ? placeOfMember(place, this.lastKey, 0) : place;
  }

  private *readRecords(): Reading {
    const { cursor, input, lines } = this;
    for (;;) {
      if (input.isPauseDue()) yield PAUSE;
      const byte = input.at(0);
      if (byte === undefined) yield;
      else if (cursor.output.isServerLog(cursor.outer.stream)) yield* lines.readServerLine();
      else if (byte === Byte.LF || byte === Byte.CR) {
        cursor.drop(1);
        cursor.isAtLineStart = true;
      } else if (BLANKS.has(byte) && lines.isYaml) yield* cursor.dropLine(Byte.LINE_BREAKS);
      else if (byte === Byte.OPEN_OBJECT) {
        if (!this.readPlainLines()) yield* this.readJson();
      } else if (lines.isCsv && cursor.isAtLineStart) yield* this.readLine();
      else if (BLANKS.has(byte) || (byte === Byte.COMMA && cursor.hasSeenJson)) cursor.drop(1, 0);
      else if (byte === Byte.OPEN_LIST) yield* this.readList();
      else if (this.openBrackets.length > 0) yield* this.readBetweenEntries(byte);
      else if (byte === Byte.CLOSE_LIST) cursor.drop(1, 0);
      else yield* cursor.isAtLineStart ? this.readLine() : this.readDamage(ONE_LINE, undefined);
    }
  }

  private *readLine(): Reading {
    const leftOver = yield* this.lines.read();
    if (leftOver) yield* leftOver.is === "json" ? this.readJson() : this.readDamage(ONE_LINE, leftOver.cause);
  }

  private readPlainLines(): boolean {
    if (!this.expectsPlainLines) return false;
    const { cursor } = this;
    const { path } = this.place;
    const step = cursor.isTopLevel ? 1 : 0;
    const length = readPlainLines(this.input.view(), (record) => {
      cursor.output.report(new PlainActivity(record, cursor.line, path));
      cursor.line += step;
    });
    cursor.drop(length, 0);
    cursor.isAtLineStart ||= length > 0;
    this.expectsPlainLines = false;
    return length > 0;
  }

  private *readJson(): Reading {
    const { cursor, input } = this;
    const scanned = yield* input.scanJson(0);
    const valid = input.view(0, scanned.length);
    cursor.hasSeenJson = true;
    cursor.isAtLineStart = false;
    if (scanned.error === undefined) {
      if (this.lastKey === "") yield* this.unwrapper.readEntry(valid, scanned, this.place);
      else if (!isStatementKey(this.lastKey)) yield* this.unwrapper.readValue(valid, this.place, this.lastKey);
      this.lastKey = "";
      cursor.followsDamage &&= !scanned.isActivity && !hasActivityKey(valid);
      cursor.drop(scanned.length, scanned.lineFeeds);
      const endsLine = input.at(0) === Byte.LF || input.at(1) === Byte.LF;
      this.expectsPlainLines = scanned.isActivity && scanned.lineFeeds === 0 && endsLine;
      return;
    }

    const wrapsNothing = scanned.isActivity || OWN_JSON_LINE.test(valid.toString("latin1", 0, 1024));
    const list = wrapsNothing ? undefined : findOpenList(valid, scanned);
    if (list !== undefined && this.openBrackets.length + list < MAX_WRAPPING_DEPTH) {
      return this.enter(scanned.openers.slice(0, list + 1));
    }
    const damage = { validLength: scanned.length, isPrettyPrinted: isPrettyPrinted(valid), wrapsNothing };
    const errorLine = cursor.isTopLevel ? cursor.line + scanned.lineFeeds : undefined;
    yield* this.readDamage(damage, describeError(scanned.error, scanned.lineFeeds > 0, damage, errorLine));
  }

  /** Passes the brackets at these offsets, so that what is inside them is read entry by entry. */
  private enter(openers: number[]): void {
    for (const at of openers) {
      const before = this.input.latin1(Math.max(0, at - NEARBY_BYTES), at);
      const key = at === 0 ? this.lastKey : (/"([^"]*)"\s*:\s*$/.exec(before)?.[1] ?? "");
      this.openBrackets.push({ isList: this.input.at(at) === Byte.OPEN_LIST, key });
    }
    this.lastKey = "";
    this.cursor.isAtLineStart = false;
    this.cursor.drop((openers.at(-1) as number) + 1);
  }

  /** A list of objects is read as it arrives. Any other is read whole, since it may be one entry. */
  private *readList(): Reading {
    const { input } = this;
    const first = yield* input.findWithin(ENDS_SPACE, 1, NEARBY_BYTES);
    const byte = input.at(first) ?? Byte.CLOSE_LIST;
    if (byte === Byte.OPEN_OBJECT && this.openBrackets.length < MAX_WRAPPING_DEPTH) {
      const end = first + '{"key"'.length;
      yield* input.need(end);
      if (!STARTS_PAIR.test(input.latin1(first, end))) return this.enter([0]);
    }
    const isText = ENDS_WORD[byte] === 0 && this.cursor.isAtLineStart && this.openBrackets.length === 0;
    yield* isText ? this.readLine() : this.readJson();
  }

  /** Reads the keys, plain values and closing brackets of a value that is read entry by entry. */
  private *readBetweenEntries(byte: number): Reading {
    const { cursor, input } = this;
    if (byte === Byte.CLOSE_LIST || byte === Byte.CLOSE_OBJECT || byte === Byte.COMMA) {
      if (byte !== Byte.COMMA) this.openBrackets.pop();
      return cursor.drop(1, 0);
    }
    if (byte === Byte.QUOTE && this.openBrackets.at(-1)?.isList === false && this.lastKey === "") {
      const { error, length } = yield* input.scanJson(0);
      this.lastKey = error ? "" : input.latin1(1, length - 1) || '""';
      if (!error) return cursor.drop(length, 0);
    } else if (byte === Byte.QUOTE) return yield* this.readJson();
    else if (byte === Byte.COLON && this.lastKey !== "") return cursor.drop(1, 0);
    else {
      const length = yield* input.findLineEnd(ENDS_WORD);
      this.lastKey = "";
      const startsText = cursor.isAtLineStart && input.at(length) === Byte.SPACE;
      if (WORD.test(input.latin1(0, length)) && !startsText) return cursor.drop(length, 0);
    }
    // The value was cut, and something else follows.
    yield* cursor.isAtLineStart && byte !== Byte.QUOTE ? this.abandonBrackets() : this.readDamage(ONE_LINE, undefined);
  }

  private *abandonBrackets(): Reading {
    if (this.openBrackets.some(({ isList }) => isList)) yield* this.cursor.reject(UNCLOSED_LIST, 0);
    this.openBrackets = [];
    this.lastKey = "";
  }

  /** Passes over a broken record, if there is a cause, or else over what may be a fragment of one. */
  private *readDamage(damage: Damage, cause: string | undefined): Reading {
    const { cursor, input } = this;
    let end = yield* findDamageEnd(input, damage, 1);
    cursor.followsDamage ||= cause !== undefined || input.view(0, end.length).includes('":');
    if (end.reason === "limit" || cause === TOO_LARGE) {
      yield* cursor.reject(cause === TOO_DEEP ? cause : TOO_LARGE, Math.min(end.length, EXCERPT_BYTES));
    } else if (cause) yield* cursor.reject(cause, end.length);
    else {
      const text = input.latin1(0, end.length);
      const isLine = end.reason === "line" || Byte.isBinary(text);
      cursor.noteText(text);
      if (end.hasBrokenJson || mayBePartOfActivity(text)) yield* cursor.reject(FRAGMENT, end.length);
      else if (isLine && !REST_OF_WRAPPER.test(text)) yield* this.lines.judge(end.length);
    }

    while (end.reason === "limit") {
      cursor.drop(end.length);
      end = yield* findDamageEnd(input, { ...damage, validLength: 0 }, 0);
    }
    cursor.drop(end.length);
    cursor.isAtLineStart = false;
    this.openBrackets = [];
    this.lastKey = "";
  }
}
