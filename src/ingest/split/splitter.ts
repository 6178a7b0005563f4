import * as Byte from "../bytes.ts";
import { EXCERPT_BYTES, MAX_LAYERS, TOO_DEEP, TOO_LARGE, TOO_WRAPPED } from "../limits.ts";
import { type LogItem, SKIPPED } from "../log-item.ts";
import { InnerLogs } from "../unwrap/inner-logs.ts";
import { findWrappedList, type Place, type Sink, unwrap } from "../unwrap/unwrap.ts";
import { mayBePartOfActivity, mentionsActivity } from "../unwrap/wrappings.ts";
import { type CsvHeader, FLATTENED_CSV, parseCsvHeader, readCsvRow } from "./csv.ts";
import { Input, PAUSE, type Reading } from "./input.ts";
import { MAX_PLAIN_LINE, matchPlainLine } from "./plain-line.ts";
import { describeError, findStrayEnd, isBinary, isPrettyPrinted, type Stray } from "./stray-text.ts";

// NUL fills the hole that a truncated log leaves; 0x1E separates JSON text sequences; 0x1A ends a DOS file.
const BLANKS = new Set([Byte.SPACE, Byte.TAB, 0x00, 0x1a, 0x1e]);
const LINE_FEED = Buffer.from("\n");
const ENDS_LINE_HEAD = Byte.byteSet(/[{\r\n]/);
const MAX_LINE_HEAD = 64;
const BINARY_EXCERPT_BYTES = 1024;
const BYTE_ORDER_MARK = "\xef\xbb\xbf";
const TIME_PREFIX = /^\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+) (?:(stdout|stderr) ([PF])(?: |$))?/;
const REST_OF_WRAPPER = /^(?:\}|"[^"]*"\s*:)/;
const FRAGMENT = "this looks like part of an activity, but is not a JSON object, nor CSV under a known header";
const BINARY = "binary data, or text in a second encoding, starts here; unpack it or convert it to UTF-8";
const UNCLOSED_LIST = "the list is not closed: records may be missing after this line";
const ONE_LINE: Stray = { soundLength: 0, isPrettyPrinted: false };

/**
 * Cuts UTF-8 into records as it arrives, and reports each as soon as its last byte is there. The form is decided
 * record by record, so forms can be mixed. Text found inside a record goes to a splitter of its own.
 */
export class Splitter implements Sink {
  readonly report: (item: LogItem) => void;
  /** The line of the file on which the unread bytes begin. */
  line = 1;

  private readonly input = new Input();
  private readonly reading = this.readRecords();
  private readonly innerLogs = new InnerLogs(() => new Splitter(this.report));
  /** In an inner log, the line of the file that the latest bytes came from. */
  private outerLine: number | undefined;
  private layer = 0;
  private isInList = false;
  /** Set once a wrapper was too large or too broken to be read whole, and its list is read item by item. */
  private isInWrapper = false;
  private expectsPlainLine = false;
  private hasSeenJson = false;
  /** A line that has proved not to be a CSV row is not tried as one again after each record in it. */
  private isInStrayLine = false;
  private csv: CsvHeader | undefined;
  private readonly causesGivenOnce = new Set<string>();

  constructor(report: (item: LogItem) => void) {
    this.report = report;
  }

  get isIdle(): boolean {
    return this.input.length === 0 && !this.isInList && this.innerLogs.isIdle;
  }

  /** The bytes must not change afterwards. An inner log is told where they stand in the file. */
  *write(bytes: Buffer, place?: Place): Reading {
    if (place) {
      this.outerLine = place.line;
      this.layer = place.layer;
      if (this.input.length === 0) this.line = place.line;
    }
    this.input.append(bytes);
    while (this.reading.next().value === PAUSE) yield PAUSE;
  }

  /** Settles all that is unfinished. More may be written afterwards. */
  *end(): Reading {
    yield* this.endRecord();
    yield* this.innerLogs.end();
  }

  *endRecord(): Reading {
    this.input.isEnding = true;
    while (this.reading.next().value === PAUSE) yield PAUSE;
    this.input.isEnding = false;
    if (this.isInList) yield* this.reject(UNCLOSED_LIST, Byte.NO_BYTES);
    this.isInList = false;
  }

  readText(text: Buffer, place: Place, isPiece: boolean): Reading {
    // Some shippers drop every final newline, which makes each line of plain text look like a piece.
    const goesOn = isPiece && (this.innerLogs.isWaiting(place.origin) || text.includes(Byte.OPEN_OBJECT));
    return this.innerLogs.write(text, place, !goesOn);
  }

  private *readRecords(): Reading {
    for (;;) {
      if (this.input.isPauseDue()) yield PAUSE;
      const byte = this.input.at(0);
      if (byte === undefined) yield;
      else if (byte === Byte.OPEN_OBJECT) {
        if (!this.readPlainLine()) yield* this.readJson();
      } else if (byte === Byte.LF || byte === Byte.CR) {
        this.isInStrayLine = false;
        this.drop(1);
      } else if (this.csv && !this.isInStrayLine) yield* this.readCsv(this.csv);
      else if (BLANKS.has(byte) || (byte === Byte.COMMA && this.hasSeenJson)) this.drop(1, 0);
      else if (byte === Byte.OPEN_LIST || byte === Byte.CLOSE_LIST) {
        this.isInList = byte === Byte.OPEN_LIST;
        this.drop(1, 0);
      } else yield* this.readLine();
    }
  }

  private readPlainLine(): boolean {
    const plain = this.expectsPlainLine ? matchPlainLine(this.input.view(0, MAX_PLAIN_LINE)) : undefined;
    this.expectsPlainLine = plain !== undefined;
    if (!plain) return false;
    this.report({ kind: "activity", line: this.line, text: plain.text });
    this.drop(plain.length, 0);
    return true;
  }

  private *readJson(): Reading {
    const scanned = yield* this.input.scanJson(0);
    const sound = this.input.view(0, scanned.length);
    this.hasSeenJson = true;
    if (scanned.error === undefined) {
      const place = { line: this.line, origin: "", isWrapped: this.isInWrapper, layer: this.layer };
      yield* unwrap(sound, scanned, place, this);
      this.drop(scanned.length, scanned.lineFeeds);
      const endsLine = this.input.at(0) === Byte.LF || this.input.at(1) === Byte.LF;
      this.expectsPlainLine = scanned.isActivity && scanned.lineFeeds === 0 && endsLine && !this.isInWrapper;
      return;
    }

    const list = findWrappedList(sound, scanned);
    if (list !== undefined) {
      this.isInWrapper = true;
      return this.drop(list);
    }
    const stray = { soundLength: scanned.length, isPrettyPrinted: isPrettyPrinted(sound) };
    const errorLine = this.layer === 0 ? this.line + scanned.lineFeeds : undefined;
    yield* this.readStray(stray, describeError(scanned.error, scanned.lineFeeds > 0, stray, errorLine));
  }

  /** Reads what does not begin as an object. */
  private *readLine(): Reading {
    // Up to a brace: enough to tell the line's form, and never a wait for the next line.
    let length = this.input.find(ENDS_LINE_HEAD, 0, MAX_LINE_HEAD);
    while (length === this.input.length && (yield* this.input.need(length + 1))) {
      length = this.input.find(ENDS_LINE_HEAD, length, MAX_LINE_HEAD);
    }
    const head = this.input.latin1(0, length);
    const endsWithBrace = this.input.at(head.length) === Byte.OPEN_OBJECT;
    if (head.startsWith(BYTE_ORDER_MARK)) return this.drop(BYTE_ORDER_MARK.length, 0);
    if (head === '"' && endsWithBrace && (yield* this.isJsonString())) return yield* this.readJson();

    const [prefix, stream, tag] = TIME_PREFIX.exec(head) ?? [];
    if (prefix) {
      this.drop(prefix.length, 0);
      if (stream) yield* this.readKubernetesText(stream, tag === "P");
      return;
    }

    yield* this.readStray(ONE_LINE, undefined);
  }

  private *isJsonString(): Reading<boolean> {
    yield* this.input.need(3);
    return this.input.at(2) === Byte.BACKSLASH;
  }

  private *readKubernetesText(origin: string, isPiece: boolean): Reading {
    if (this.layer >= MAX_LAYERS) return yield* this.readStray(ONE_LINE, TOO_WRAPPED);
    const place = this.innerPlace(origin);
    while (yield* this.input.need(1)) {
      const length = this.input.find(Byte.LINE_BREAKS, 0);
      yield* this.innerLogs.write(this.input.view(0, length), place, false);
      this.drop(length, 0);
      if (this.input.length > 0) break;
    }
    if (!isPiece) yield* this.innerLogs.write(LINE_FEED, place, false);
  }

  private innerPlace(origin: string): Place {
    return { line: this.line, origin, isWrapped: true, layer: this.layer + 1 };
  }

  private *readCsv(header: CsvHeader): Reading {
    const row = yield* readCsvRow(this.input, header);
    if ("error" in row) return yield* this.readStray(ONE_LINE, row.error);

    const bytes = this.input.view(0, row.length);
    const isMissed = !(row.text && mentionsActivity(row.text)) && mentionsActivity(bytes);
    if (row.isFlattened) yield* this.rejectOnce(FLATTENED_CSV, row.length);
    else if (isMissed) return yield* this.readStray(ONE_LINE, undefined);
    else if (row.text) yield* this.readText(row.text, this.innerPlace(""), false);
    else this.report(SKIPPED);
    this.drop(row.length);
  }

  /** Passes over a broken record, if there is a cause, or else over text that has yet to be judged. */
  private *readStray(stray: Stray, cause: string | undefined): Reading {
    let end = yield* findStrayEnd(this.input, stray, 1);
    if (end.reason === "limit" || cause === TOO_LARGE) {
      const excerpt = this.input.view(0, Math.min(end.length, EXCERPT_BYTES));
      yield* this.reject(cause === TOO_DEEP ? cause : TOO_LARGE, excerpt);
    } else if (cause) yield* this.reject(cause, this.input.view(0, end.length));
    else {
      const text = this.input.latin1(0, end.length);
      if (end.hasBrokenJson || mayBePartOfActivity(text)) yield* this.reject(FRAGMENT, this.input.view(0, end.length));
      else if (isBinary(text)) yield* this.rejectOnce(BINARY, Math.min(end.length, BINARY_EXCERPT_BYTES));
      else if (end.reason === "line") this.readOtherLine(text);
    }

    while (end.reason === "limit") {
      this.drop(end.length);
      end = yield* findStrayEnd(this.input, { ...stray, soundLength: 0 }, 0);
    }
    this.drop(end.length);
    this.isInList = false;
    this.isInStrayLine = end.reason === "record";
  }

  private readOtherLine(line: string): void {
    const header = this.layer === 0 && !this.hasSeenJson ? parseCsvHeader(line) : undefined;
    if (header) this.csv = header;
    else if (!REST_OF_WRAPPER.test(line)) this.report(SKIPPED);
  }

  private *reject(cause: string, bytes: Buffer): Reading {
    // This may have been a piece of a record: those before and after it must not be joined.
    if (!this.innerLogs.isIdle) yield* this.innerLogs.end();
    this.report({ kind: "rejected", line: this.line, cause, text: Byte.showBytes(bytes).trimEnd() });
  }

  private *rejectOnce(cause: string, length: number): Reading {
    if (!this.causesGivenOnce.has(cause)) yield* this.reject(cause, this.input.view(0, length));
    this.causesGivenOnce.add(cause);
  }

  private drop(length: number, lineFeeds = this.input.countLineFeeds(0, length)): void {
    this.line = this.outerLine ?? this.line + lineFeeds;
    this.input.drop(length);
  }
}
