import * as Byte from "../bytes.ts";
import { EXCERPT_BYTES, MAX_LINE_BYTES, MAX_WRAPPING_DEPTH, TOO_DEEP, TOO_LARGE, TOO_WRAPPED } from "../limits.ts";
import { type LogItem, QUOTED, rejected, SKIPPED } from "../log-item.ts";
import type { Output } from "../output.ts";
import { PAUSE, type Reading } from "../reading.ts";
import { type InnerLog, InnerLogs } from "../unwrap/inner-logs.ts";
import { hasActivityKey, isStatementKey, mayBePartOfActivity } from "../unwrap/keys.ts";
import { isOwnTextLine, judgeText } from "../unwrap/other-text.ts";
import { type Place, placeOfMember, TOP_LEVEL } from "../unwrap/place.ts";
import { Unwrapper } from "../unwrap/unwrap.ts";
import { type Damage, describeError, findDamageEnd, findOpenList, isPrettyPrinted } from "./broken-json.ts";
import { type CsvHeader, FLATTENED_CSV, guessCsvHeader, parseCsvHeader, readCsvRow } from "./csv.ts";
import { Input } from "./input.ts";
import { JsonScanner } from "./json-scanner.ts";
import { readPlainLines } from "./plain-line.ts";
import * as Prefix from "./prefix.ts";

// NUL fills the hole that a truncated log leaves; 0x1E separates JSON text sequences; 0x1A ends a DOS file.
const BLANKS = new Set([Byte.SPACE, Byte.TAB, 0x00, 0x1a, 0x1e]);
const LINE_FEED = Buffer.from("\n");
const LINE_FEEDS = Byte.byteSet(/\n/);
const ENDS_SPACE = Byte.byteSet(/[^ \t\r\n]/);
const ENDS_WORD = Byte.byteSet(/[^\w.+-]/);
const ENDS_LINE_HEAD = Byte.byteSet(/[{\r\n]/);
const MAX_LINE_HEAD = 64;
const BINARY_EXCERPT_BYTES = 1024;
const BYTE_ORDER_MARK = "\xef\xbb\xbf";
const WORD = /^(?:-?\d[\d.eE+-]*|true|false|null)$/;
const REST_OF_WRAPPER = /^(?:\}|"[^"]*"\s*:)/;
/** A word and a separator before any quote or brace, which a fragment of JSON seldom has. */
const PROSE = /^[^"{}]*?[A-Za-z\x80-\xff]{2}[^"{}]*[\s=:]/;
const YAML_KEY = /^(?:- )?activity(?:Id|ID|Types|Time): *(?:\S+(?: [\d:.]+ .*)?)?$/;
const OWN_JSON_LINE = /^\{[^{]*"(?:level|lvl)"\s*:[^{]*"msg"\s*:/;
const FRAGMENT = "this looks like part of an activity, but is not a JSON object, nor CSV under a known header";
const BINARY = "binary data, or text in a second encoding, starts here; unpack it or convert it to UTF-8";
const YAML = "this is YAML, which cannot be read; export the logs again as JSON, as with --format=json";
const IN_SERVER_LOG = "an activity stands in a database server's own log, where it cannot be trusted; import it alone";
const UNCLOSED_LIST = "the list is not closed: records may be missing after this line";
const ONE_LINE: Damage = { validLength: 0, isPrettyPrinted: false, wrapsNothing: false };

/**
 * Cuts UTF-8 into records as it arrives, and reports each as soon as its last byte is there. The form is decided
 * record by record, so forms can be mixed. Text found inside a record goes to a splitter of its own.
 */
export class Splitter implements InnerLog {
  /** The line of the file on which the unread bytes begin. */
  line = 1;
  textCount = 0;

  private readonly output: Output;
  private readonly input = new Input();
  private readonly reading = this.readRecords();
  private readonly innerLogs: InnerLogs;
  private readonly unwrapper: Unwrapper;
  /** In an inner log, where the latest bytes came from. */
  private outer = TOP_LEVEL;
  /** The open brackets of a value that is read entry by entry, each with the key under which it stands. */
  private openBrackets: { isList: boolean; key: string }[] = [];
  private lastKey = "";
  private isAtLineStart = true;
  /** A stray line feed in a record makes the next line a fragment, however it begins. */
  private lineAfterDamage = 0;
  private expectsPlainLines = false;
  private hasSeenJson = false;
  private csv: CsvHeader | undefined;
  private readonly causesGivenOnce = new Set<string>();

  constructor(output: Output) {
    this.output = output;
    this.innerLogs = new InnerLogs(output, () => new Splitter(output));
    this.unwrapper = new Unwrapper(output, this.innerLogs);
  }

  get isIdle(): boolean {
    return this.input.length === 0 && this.openBrackets.length === 0 && this.innerLogs.isIdle;
  }

  /** The bytes must not change afterwards. An inner log is told where they stand in the file. */
  *write(bytes: Buffer, place?: Place): Reading {
    if (place) this.outer = place;
    if (place && this.input.length === 0) {
      this.line = place.line;
      this.isAtLineStart = true;
    }
    this.input.append(bytes);
    while (this.reading.next().value === PAUSE) yield PAUSE;
  }

  /** Reports all that is unfinished. More may be written afterwards. */
  *end(): Reading {
    yield* this.endRecord();
    yield* this.innerLogs.end();
  }

  *endRecord(): Reading {
    this.input.isEnding = true;
    while (this.reading.next().value === PAUSE) yield PAUSE;
    this.input.isEnding = false;
    if (this.openBrackets.some(({ isList }) => isList)) yield* this.reject(UNCLOSED_LIST, Byte.NO_BYTES);
    this.openBrackets = [];
  }

  private get place(): Place {
    let place = { ...this.outer, line: this.line };
    for (const { isList, key } of this.openBrackets) {
      if (key) place = placeOfMember(place, key, 0);
      if (isList) place = placeOfMember(place, "", 0);
    }
    return this.lastKey ? placeOfMember(place, this.lastKey, 0) : place;
  }

  /** The place of the text after a prefix. */
  private placeAfter(writer: string): Place {
    const { stream, path, depth } = this.outer;
    return { line: this.line, stream: writer ? `${stream}/${writer}` : stream, path, depth: depth + 1 };
  }

  private *readRecords(): Reading {
    for (;;) {
      if (this.input.isPauseDue()) yield PAUSE;
      const byte = this.input.at(0);
      if (byte === undefined) yield;
      else if (this.output.isServerLog(this.outer.stream)) yield* this.readServerLine();
      else if (byte === Byte.LF || byte === Byte.CR) {
        this.drop(1);
        this.isAtLineStart = true;
      } else if (BLANKS.has(byte) && this.causesGivenOnce.has(YAML)) yield* this.dropLine(Byte.LINE_BREAKS);
      else if (byte === Byte.OPEN_OBJECT) {
        if (!this.readPlainLines()) yield* this.readJson();
      } else if (this.csv && this.isAtLineStart) yield* this.readCsv(this.csv);
      else if (BLANKS.has(byte) || (byte === Byte.COMMA && this.hasSeenJson)) this.drop(1, 0);
      else if (byte === Byte.OPEN_LIST) yield* this.readList();
      else if (this.openBrackets.length > 0) yield* this.readBetweenEntries(byte);
      else if (byte === Byte.CLOSE_LIST) this.drop(1, 0);
      else if (this.isAtLineStart) yield* this.readLine();
      else yield* this.readDamage(ONE_LINE, undefined);
    }
  }

  private readPlainLines(): boolean {
    if (!this.expectsPlainLines) return false;
    const { path } = this.place;
    const step = this.outer === TOP_LEVEL ? 1 : 0;
    const length = readPlainLines(this.input.view(), (text) => {
      this.output.report({ kind: "activity", line: this.line, text, path });
      this.line += step;
    });
    this.drop(length, 0);
    this.isAtLineStart ||= length > 0;
    this.expectsPlainLines = false;
    return length > 0;
  }

  private *readJson(): Reading {
    const scanned = yield* this.input.scanJson(0);
    const valid = this.input.view(0, scanned.length);
    this.hasSeenJson = true;
    this.isAtLineStart = false;
    if (scanned.error === undefined) {
      if (this.lastKey === "") yield* this.unwrapper.readEntry(valid, scanned, this.place);
      else if (!isStatementKey(this.lastKey)) yield* this.unwrapper.readValue(valid, this.place, this.lastKey);
      this.lastKey = "";
      this.drop(scanned.length, scanned.lineFeeds);
      const endsLine = this.input.at(0) === Byte.LF || this.input.at(1) === Byte.LF;
      this.expectsPlainLines = scanned.isActivity && scanned.lineFeeds === 0 && endsLine;
      return;
    }

    const wrapsNothing = scanned.isActivity || OWN_JSON_LINE.test(valid.toString("latin1", 0, 1024));
    const list = wrapsNothing ? undefined : findOpenList(valid, scanned);
    if (list !== undefined && this.openBrackets.length + list < MAX_WRAPPING_DEPTH) {
      return this.enter(scanned.openers.slice(0, list + 1));
    }
    const damage = { validLength: scanned.length, isPrettyPrinted: isPrettyPrinted(valid), wrapsNothing };
    const errorLine = this.outer === TOP_LEVEL ? this.line + scanned.lineFeeds : undefined;
    yield* this.readDamage(damage, describeError(scanned.error, scanned.lineFeeds > 0, damage, errorLine));
  }

  /** Passes the brackets at these offsets, so that what is inside them is read entry by entry. */
  private enter(openers: number[]): void {
    for (const at of openers) {
      const before = this.input.latin1(Math.max(0, at - MAX_LINE_HEAD), at);
      const key = at === 0 ? this.lastKey : (/"([^"]*)"\s*:\s*$/.exec(before)?.[1] ?? "");
      this.openBrackets.push({ isList: this.input.at(at) === Byte.OPEN_LIST, key });
    }
    this.lastKey = "";
    this.isAtLineStart = false;
    this.drop((openers.at(-1) as number) + 1);
  }

  /** A list of objects is read as it arrives. Any other is read whole, since it may be one entry. */
  private *readList(): Reading {
    let first = this.input.find(ENDS_SPACE, 1, MAX_LINE_HEAD);
    while (first === this.input.length && (yield* this.input.need(first + 1))) {
      first = this.input.find(ENDS_SPACE, first, MAX_LINE_HEAD);
    }
    const byte = this.input.at(first) ?? Byte.CLOSE_LIST;
    if (byte === Byte.OPEN_OBJECT && this.openBrackets.length < MAX_WRAPPING_DEPTH) {
      yield* this.input.need(first + '{"key"'.length);
      if (!/^\{"(?:key"|name|fiel)/i.test(this.input.latin1(first, first + 6))) return this.enter([0]);
    }
    const isText = ENDS_WORD[byte] === 0 && this.isAtLineStart && this.openBrackets.length === 0;
    yield* isText ? this.readLine() : this.readJson();
  }

  /** Reads the keys, plain values and closing brackets of a value that is read entry by entry. */
  private *readBetweenEntries(byte: number): Reading {
    if (byte === Byte.CLOSE_LIST || byte === Byte.CLOSE_OBJECT || byte === Byte.COMMA) {
      if (byte !== Byte.COMMA) this.openBrackets.pop();
      return this.drop(1, 0);
    }
    if (byte === Byte.QUOTE && this.openBrackets.at(-1)?.isList === false && this.lastKey === "") {
      const { error, length } = yield* this.input.scanJson(0);
      this.lastKey = error ? "" : this.input.latin1(1, length - 1) || '""';
      if (!error) return this.drop(length, 0);
    } else if (byte === Byte.QUOTE) return yield* this.readJson();
    else if (byte === Byte.COLON && this.lastKey !== "") return this.drop(1, 0);
    else {
      const length = yield* this.input.findLineEnd(ENDS_WORD);
      this.lastKey = "";
      const isValue =
        WORD.test(this.input.latin1(0, length)) && (!this.isAtLineStart || this.input.at(length) !== Byte.SPACE);
      if (isValue) return this.drop(length, 0);
    }
    // The value was cut, and something else follows.
    if (!this.isAtLineStart || byte === Byte.QUOTE) return yield* this.readDamage(ONE_LINE, undefined);
    if (this.openBrackets.some(({ isList }) => isList)) yield* this.reject(UNCLOSED_LIST, Byte.NO_BYTES);
    this.openBrackets = [];
  }

  /** Reads a line that does not begin as an object. */
  private *readLine(): Reading {
    // Reading stops at a brace, which is enough to tell these two prefixes without waiting for the line's end.
    let length = this.input.find(ENDS_LINE_HEAD, 0, MAX_LINE_HEAD);
    while (length === this.input.length && (yield* this.input.need(length + 1))) {
      length = this.input.find(ENDS_LINE_HEAD, length, MAX_LINE_HEAD);
    }
    const start = this.input.latin1(0, length);
    if (start.startsWith(BYTE_ORDER_MARK)) return this.drop(BYTE_ORDER_MARK.length, 0);
    const [prefix, stream = "", tag] = Prefix.KUBERNETES_PREFIX.exec(start) ?? [];
    if (prefix) return yield* this.readKubernetesText(prefix.length, stream, tag === "P");

    length = yield* this.input.findLineEnd(Byte.LINE_BREAKS);
    const head = this.input.latin1(0, Math.min(length, Prefix.MAX_PREFIX_BYTES));
    const isFragment = (!PROSE.test(head) || this.line === this.lineAfterDamage) && !isOwnTextLine(head);
    if (length > MAX_LINE_BYTES) {
      return yield* isFragment ? this.readDamage(ONE_LINE, undefined) : this.dropLine(Byte.LINE_BREAKS, TOO_LARGE);
    }
    const line = this.input.view(0, length);
    const header = Prefix.findHeader(head);
    if (header) return yield* this.readAfterPrefix(line, header);
    const isCrLf =
      this.input.at(length) === Byte.CR &&
      (yield* this.input.need(length + 2)) &&
      this.input.at(length + 1) === Byte.LF;
    if (this.output.offerLine(this.input.view(0, isCrLf ? length + 1 : length), this.place))
      return yield* this.dropLine(Byte.LINE_BREAKS);
    if (/^["[]/.test(head) && /[{[]|"H4sI|"eyJ/.test(head) && JsonScanner.isValid(line)) return yield* this.readJson();
    const metadata = Prefix.findMetadata(head);
    if (metadata) return yield* this.readAfterPrefix(line, { length: metadata, writer: "" });
    if (yield* this.innerLogs.readBase64(line, this.placeAfter("base64"))) return this.drop(length, 0);

    const mayBeCsv = this.outer === TOP_LEVEL && !this.hasSeenJson && !this.csv;
    if (mayBeCsv) this.csv = guessCsvHeader(head);
    if (mayBeCsv && this.csv) return;
    if (isFragment && /["{}]/.test(head) && !Byte.isBinary(head)) return yield* this.readDamage(ONE_LINE, undefined);
    yield* this.readText(length);
    this.drop(length, 0);
  }

  private *readAfterPrefix(line: Buffer, { length, writer }: Prefix.Prefix): Reading {
    const rest = line.subarray(length);
    const place = this.placeAfter(writer);
    // A pretty-printed record goes on in the next lines, which have no prefix.
    const opensRecord = /^\[?\{$/.test(rest.toString("latin1", 0, 3)) && !this.output.isServerLog(place.stream);
    if (opensRecord && !writer) return this.drop(length, 0);
    const text = Prefix.withoutPieceTimes(rest, line.toString("latin1", 0, length));
    yield* this.innerLogs.read(text.length > 0 ? text : LINE_FEED, place);
    yield* this.dropLine(Byte.LINE_BREAKS);
  }

  private *readKubernetesText(prefixLength: number, stream: string, isPiece: boolean): Reading {
    const length = yield* this.input.findLineEnd(Byte.LINE_BREAKS);
    if (length > MAX_LINE_BYTES) return yield* this.dropLine(Byte.LINE_BREAKS, TOO_LARGE);
    if (this.outer.depth >= MAX_WRAPPING_DEPTH) return yield* this.dropLine(Byte.LINE_BREAKS, TOO_WRAPPED);
    const text = this.input.view(prefixLength, length);
    if (isPiece) yield* this.innerLogs.read(text, this.placeAfter(stream), "continues");
    else yield* this.innerLogs.read(Buffer.concat([text, LINE_FEED]), this.placeAfter(stream), "atLineFeed");
    this.drop(length, 0);
  }

  private *readServerLine(): Reading {
    const length = yield* this.input.findLineEnd(LINE_FEEDS);
    if (length > MAX_LINE_BYTES) return yield* this.dropLine(LINE_FEEDS, TOO_LARGE);
    const time = Prefix.TIME_PREFIX.exec(this.input.latin1(0, Math.min(length, MAX_LINE_HEAD)))?.[0] ?? "";
    const line = this.input.view(time.length, length);
    const { place } = this;
    const isTaken =
      this.output.offerLine(line, place) ||
      (line[0] === Byte.OPEN_OBJECT && JsonScanner.isValid(line) && this.output.offerObject(line, place));
    if (!isTaken && line.length > 1) {
      this.output.report(hasActivityKey(line) ? rejected(line, this.line, IN_SERVER_LOG) : SKIPPED);
    }
    this.drop(Math.min(length + 1, this.input.length));
  }

  private *readCsv(header: CsvHeader): Reading {
    const row = yield* readCsvRow(this.input, header);
    if ("error" in row) return yield* this.readBrokenRow(row.error);
    const { cell, length, isFlattened } = row;
    const isMissed = !(cell && hasActivityKey(cell.text)) && hasActivityKey(this.input.view(0, length));
    const isRow =
      row.cellCount === header.columns.length ||
      (header.isConfirmed && !isMissed && row.cellCount > 1) ||
      header.columns.length === 0;
    header.isConfirmed ||= isRow && cell !== undefined;
    if (isFlattened) yield* this.rejectOnce(FLATTENED_CSV, length);
    else if (cell && isRow) yield* this.innerLogs.read(cell.text, placeOfMember(this.place, cell.column, 0));
    else if (isRow && header.isConfirmed) this.output.report(isMissed ? QUOTED : SKIPPED);
    else return yield* this.readLine();
    this.drop(length);
  }

  private *readBrokenRow(cause: string): Reading {
    const length = yield* this.input.findLineEnd(Byte.LINE_BREAKS);
    const isOwnLine = isOwnTextLine(this.input.latin1(0, length)) && cause !== TOO_LARGE;
    yield* isOwnLine ? this.readLine() : this.readDamage(ONE_LINE, cause);
  }

  /** Passes over a broken record, if there is a cause, or else over what may be a fragment of one. */
  private *readDamage(damage: Damage, cause: string | undefined): Reading {
    let end = yield* findDamageEnd(this.input, damage, 1);
    const isBroken =
      cause !== undefined || this.line === this.lineAfterDamage || this.input.view(0, end.length).includes('":');
    if (end.reason === "limit" || cause === TOO_LARGE) {
      const excerpt = this.input.view(0, Math.min(end.length, EXCERPT_BYTES));
      yield* this.reject(cause === TOO_DEEP ? cause : TOO_LARGE, excerpt);
    } else if (cause) yield* this.reject(cause, this.input.view(0, end.length));
    else {
      const text = this.input.latin1(0, end.length);
      if (end.hasBrokenJson || mayBePartOfActivity(text)) yield* this.reject(FRAGMENT, this.input.view(0, end.length));
      else if (!REST_OF_WRAPPER.test(text) && (end.reason === "line" || Byte.isBinary(text)))
        yield* this.readText(end.length);
      if (/[A-Za-z]{2}/.test(text)) this.textCount++;
    }

    while (end.reason === "limit") {
      this.drop(end.length);
      end = yield* findDamageEnd(this.input, { ...damage, validLength: 0 }, 0);
    }
    this.drop(end.length);
    if (isBroken) this.lineAfterDamage = this.line + 1;
    this.openBrackets = [];
    this.lastKey = "";
    this.isAtLineStart = false;
  }

  /** Judges text that holds no record, and leaves it in the input. */
  private *readText(length: number): Reading {
    const text = this.input.latin1(0, length);
    if (/[A-Za-z]{2}/.test(text)) this.textCount++;
    if (Byte.isBinary(text) && !isOwnTextLine(text))
      return yield* this.rejectOnce(BINARY, Math.min(length, BINARY_EXCERPT_BYTES));
    if (this.outer === TOP_LEVEL && YAML_KEY.test(text)) return yield* this.rejectOnce(YAML, length);
    const header =
      this.outer === TOP_LEVEL && !this.hasSeenJson && !this.csv?.isConfirmed ? parseCsvHeader(text) : undefined;
    if (header) this.csv = header;
    else yield* this.reportText(judgeText(this.input.view(0, length), this.line));
  }

  private *reportText(item: LogItem): Reading {
    // This may have been a piece of a record: those before and after it must not be joined.
    if (item.kind === "rejected" && !this.innerLogs.isIdle) yield* this.innerLogs.endUnnumbered();
    this.output.report(item);
  }

  private reject(cause: string, bytes: Buffer): Reading {
    return this.reportText(rejected(bytes, this.line, cause));
  }

  private *rejectOnce(cause: string, length: number): Reading {
    if (!this.causesGivenOnce.has(cause)) yield* this.reject(cause, this.input.view(0, length));
    this.causesGivenOnce.add(cause);
  }

  /** Drops a line of any length with its line break. If there is a cause, the line's beginning is rejected. */
  private *dropLine(lineEnds: Uint8Array, cause?: string): Reading {
    let length = yield* this.input.findLineEnd(lineEnds);
    if (cause) yield* this.reject(cause, this.input.view(0, Math.min(length, EXCERPT_BYTES)));
    while (length > MAX_LINE_BYTES) {
      this.drop(length, 0);
      length = yield* this.input.findLineEnd(lineEnds);
    }
    if (
      this.input.at(length) === Byte.CR &&
      (yield* this.input.need(length + 2)) &&
      this.input.at(length + 1) === Byte.LF
    )
      length++;
    this.drop(Math.min(length + 1, this.input.length));
    this.isAtLineStart = true;
  }

  private drop(length: number, lineFeeds = this.input.countLineFeeds(0, length)): void {
    this.line = this.outer === TOP_LEVEL ? this.line + lineFeeds : this.outer.line;
    this.input.drop(length);
  }
}
