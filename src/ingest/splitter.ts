import * as Byte from "./bytes.ts";
import { type CsvHeader, FLATTENED_CSV, parseCsvHeader, readCsvRow } from "./csv.ts";
import { type Finding, SKIPPED } from "./finding.ts";
import { InnerLogs } from "./inner-logs.ts";
import { Input, type Reading } from "./input.ts";
import { EXCERPT_BYTES, MAX_LAYERS, TOO_DEEP, TOO_LARGE, TOO_WRAPPED } from "./limits.ts";
import { MAX_PLAIN_LINE, matchPlainLine } from "./plain-line.ts";
import { describeError, findStrayEnd, isBinary, isPrettyPrinted, type Stray } from "./stray-text.ts";
import { findWrappedList, type Place, type Sink, unwrap } from "./unwrap.ts";
import { mayBePartOfActivity, mentionsActivity } from "./wrappings.ts";

// NUL fills the hole that a truncated log leaves; 0x1E separates JSON text sequences; 0x1A ends a DOS file.
const BLANKS = new Set([Byte.SPACE, Byte.TAB, Byte.CR, Byte.LF, 0x00, 0x1a, 0x1e]);
const ENDS_LINE_HEAD = Byte.byteSet(/[{\r\n]/);
const MAX_LINE_HEAD = 64;
const BYTE_ORDER_MARK = "\xef\xbb\xbf";
const TIME_PREFIX = /^\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+) (?:(stdout|stderr) ([PF])(?: |$))?/;
const REST_OF_WRAPPER = /^(?:\}|"[^"]*"\s*:)/;
const FRAGMENT = "this looks like part of an activity, but is not a JSON object, nor CSV under a known header";
const BINARY = "binary data, or text in a second encoding, starts here; unpack it or convert it to UTF-8";
const ONE_LINE: Stray = { soundLength: 0, isPrettyPrinted: false };

/**
 * Cuts UTF-8 into records as it arrives, and reports each as soon as its last byte is there. The form is decided
 * record by record, so forms can be mixed. Text found inside a record goes to a splitter of its own.
 */
export class Splitter implements Sink {
  readonly report: (finding: Finding) => void;
  /** The line of the file on which the unread bytes begin. */
  line = 1;

  private readonly layer: number;
  private readonly input = new Input();
  private readonly reading = this.readRecords();
  private readonly innerLogs = new InnerLogs(() => new Splitter(this.report, this.layer + 1));
  /** In an inner log, the line of the file that the latest bytes came from. */
  private outerLine: number | undefined;
  private isInList = false;
  /** Set once a wrapper was too large or too broken to be read whole, and its list is read item by item. */
  private isInWrapper = false;
  private expectsPlainLine = false;
  private hasSeenJson = false;
  private csv: CsvHeader | undefined;
  private readonly causesGivenOnce = new Set<string>();

  constructor(report: (finding: Finding) => void, layer = 0) {
    this.report = report;
    this.layer = layer;
  }

  get isIdle(): boolean {
    return this.input.length === 0 && this.innerLogs.isIdle;
  }

  /** The bytes must not change afterwards. */
  write(bytes: Buffer, outerLine?: number): void {
    this.outerLine = outerLine;
    if (this.input.length === 0) this.line = outerLine ?? this.line;
    this.input.append(bytes);
    this.reading.next();
  }

  /** Settles all that is unfinished. More may be written afterwards. */
  end(): void {
    this.endRecord();
    this.innerLogs.end();
  }

  readText(text: Buffer, { line, origin }: Place, isPiece: boolean): void {
    if (this.layer === MAX_LAYERS) {
      this.reject(TOO_WRAPPED, text);
      return;
    }
    const inner = this.innerLogs.of(origin);
    // Some shippers drop every final newline, which makes each line of plain text look like a piece.
    const goesOn = isPiece && (!inner.isIdle || text.includes(Byte.OPEN_OBJECT));
    inner.write(text, line);
    if (!goesOn) inner.endRecord();
  }

  private endRecord(): void {
    this.input.isEnding = true;
    this.reading.next();
    this.input.isEnding = false;
    if (this.isInList) this.reject("the list is not closed: records may be missing after this line", Byte.NO_BYTES);
    this.isInList = false;
  }

  private *readRecords(): Reading {
    for (;;) {
      const byte = this.input.at(0);
      if (byte === undefined) yield;
      else if (byte === Byte.OPEN_OBJECT) {
        if (!this.readPlainLine()) yield* this.readJson();
      } else if (this.csv && byte !== Byte.LF && byte !== Byte.CR) yield* this.readCsv(this.csv);
      else if (BLANKS.has(byte) || (byte === Byte.COMMA && this.hasSeenJson)) this.drop(1, Number(byte === Byte.LF));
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
      unwrap(sound, scanned, { line: this.line, origin: "", isWrapped: this.isInWrapper }, this);
      this.drop(scanned.length, scanned.lineFeeds);
      const endsLine = Byte.findLineEnd(this.input.view(0, 2)) < 2;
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
    const head = yield* this.peekLineHead();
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

  /** The start of the line, up to a brace: enough to tell its form, and never a wait for the next line. */
  private *peekLineHead(): Reading<string> {
    for (let end = 0; ; ) {
      const bytes = this.input.view(0, MAX_LINE_HEAD);
      end = Byte.findByte(bytes, ENDS_LINE_HEAD, end);
      if (end < this.input.length || !(yield* this.input.need(end + 1))) return bytes.toString("latin1", 0, end);
    }
  }

  private *isJsonString(): Reading<boolean> {
    yield* this.input.need(3);
    return this.input.at(2) === Byte.BACKSLASH;
  }

  private *readKubernetesText(origin: string, isPiece: boolean): Reading {
    if (this.layer === MAX_LAYERS) return yield* this.readStray(ONE_LINE, TOO_WRAPPED);
    const inner = this.innerLogs.of(origin);
    while (yield* this.input.need(1)) {
      const length = Byte.findLineEnd(this.input.view());
      inner.write(this.input.view(0, length), this.line);
      this.drop(length, 0);
      if (this.input.length > 0) break;
    }
    if (!isPiece) inner.write(Buffer.from("\n"), this.line);
  }

  private *readCsv(header: CsvHeader): Reading {
    const row = yield* readCsvRow(this.input, header);
    if ("error" in row) return yield* this.readStray(ONE_LINE, row.error);

    const bytes = this.input.view(0, row.length);
    const isMissed = !(row.text && mentionsActivity(row.text)) && mentionsActivity(bytes);
    if (row.isFlattened) this.rejectOnce(FLATTENED_CSV, bytes);
    else if (isMissed) return yield* this.readStray(ONE_LINE, undefined);
    else if (row.text) this.readText(row.text, { line: this.line, origin: "", isWrapped: true }, false);
    else this.report(SKIPPED);
    this.drop(row.length);
  }

  /** Passes over a broken record, if there is a cause, or else over text that has yet to be judged. */
  private *readStray(stray: Stray, cause: string | undefined): Reading {
    let end = yield* findStrayEnd(this.input, stray, 1);
    const text = this.input.view(0, end.length);
    if (end.reason === "limit" || cause === TOO_LARGE) {
      this.reject(cause === TOO_DEEP ? cause : TOO_LARGE, text.subarray(0, EXCERPT_BYTES));
    } else if (cause) this.reject(cause, text);
    else if (end.hasBrokenJson || mayBePartOfActivity(text)) this.reject(FRAGMENT, text);
    else if (isBinary(text)) this.rejectOnce(BINARY, text.subarray(0, 1024));
    else if (end.reason === "line") this.readOtherLine(text.toString("latin1"));

    while (end.reason === "limit") {
      this.drop(end.length);
      end = yield* findStrayEnd(this.input, { ...stray, soundLength: 0 }, 0);
    }
    this.drop(end.length);
    this.isInList = false;
  }

  private readOtherLine(line: string): void {
    const header = this.layer === 0 && !this.hasSeenJson ? parseCsvHeader(line) : undefined;
    if (header) this.csv = header;
    else if (!REST_OF_WRAPPER.test(line)) this.report(SKIPPED);
  }

  private reject(cause: string, bytes: Buffer): void {
    // This may have been a piece of a record: those before and after it must not be joined.
    this.innerLogs.end();
    this.report({ kind: "rejected", line: this.line, cause, text: Byte.showBytes(bytes).trimEnd() });
  }

  private rejectOnce(cause: string, bytes: Buffer): void {
    if (!this.causesGivenOnce.has(cause)) this.reject(cause, bytes);
    this.causesGivenOnce.add(cause);
  }

  private drop(length: number, lineFeeds = Byte.countLineFeeds(this.input.view(0, length))): void {
    this.line = this.outerLine ?? this.line + lineFeeds;
    this.input.drop(length);
  }
}
