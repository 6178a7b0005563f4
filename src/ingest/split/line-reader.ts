import { byteSet, isBinary, LINE_BREAKS, OPEN_OBJECT, TAB } from "../bytes.ts";
import { MAX_LINE_BYTES, MAX_WRAPPING_DEPTH, TOO_LARGE, TOO_WRAPPED } from "../limits.ts";
import { QUOTED, rejected, SKIPPED } from "../log-item.ts";
import type { Reading } from "../reading.ts";
import { hasActivityKey } from "../unwrap/keys.ts";
import { isOwnTextLine, judgeText } from "../unwrap/other-text.ts";
import { type Place, placeOfMember } from "../unwrap/place.ts";
import { type CsvHeader, FLATTENED_CSV, guessCsvHeader, parseCsvHeader, readCsvRow } from "./csv.ts";
import type { Cursor } from "./cursor.ts";
import { JsonScanner } from "./json-scanner.ts";
import * as Prefix from "./prefix.ts";

/** A line that is left unread for the splitter: a JSON value, or damage in which it must look for the next record. */
export type LeftOver = { is: "json" } | { is: "damage"; cause?: string };

const LINE_FEED = Buffer.from("\n");
const LINE_FEEDS = byteSet(/\n/);
const ENDS_LINE_START = byteSet(/[{\r\n]/);
const MAX_LINE_START = 64;
const BINARY_EXCERPT_BYTES = 1024;
const BYTE_ORDER_MARK = "\xef\xbb\xbf";
/** A word and a separator before any quote or brace, which a fragment of JSON seldom has. */
const PROSE = /^[^"{}]*?[A-Za-z\x80-\xff]{2}[^"{}]*[\s=:]/;
const PROSE_BYTES = 256;
const YAML_KEY = /^(?:- )?activity(?:Id|ID|Types|Time): *(?:\S+(?: [\d:.]+ .*)?)?$/;
const BINARY = "binary data, or text in a second encoding, starts here; unpack it or convert it to UTF-8";
const YAML = "this is YAML, which cannot be read; export the logs again as JSON, as with --format=json";
const IN_SERVER_LOG = "an activity stands in a database server's own log, where it cannot be trusted; import it alone";

/** Reads the lines of a log that do not begin as JSON: prefixed records, rows of a CSV, and other text. */
export class LineReader {
  private readonly cursor: Cursor;
  private csv: CsvHeader | undefined;
  private readonly causesGivenOnce = new Set<string>();

  constructor(cursor: Cursor) {
    this.cursor = cursor;
  }

  get isCsv(): boolean {
    return this.csv !== undefined && (this.csv.isConfirmed || !this.cursor.hasSeenJson);
  }

  get isYaml(): boolean {
    return this.causesGivenOnce.has(YAML);
  }

  *read(): Reading<LeftOver | undefined> {
    if (this.csv && this.isCsv) return yield* this.readRow(this.csv);
    return yield* this.readLine();
  }

  /** Reads a line of a stream that has proved to be a database server's own log. */
  *readServerLine(): Reading {
    const { cursor } = this;
    const { input, output, place } = cursor;
    const length = yield* input.findLineEnd(LINE_FEEDS);
    if (length > MAX_LINE_BYTES) return yield* cursor.dropLine(LINE_FEEDS, TOO_LARGE);
    const time = Prefix.TIME_PREFIX.exec(input.latin1(0, Math.min(length, MAX_LINE_START)))?.[0] ?? "";
    const line = input.view(time.length, length);
    const isTaken =
      output.offerLine(line, place) ||
      (line[0] === OPEN_OBJECT && JsonScanner.isValid(line) && output.offerObject(line, place));
    // A file that gave activities before the server's first line is of both kinds, as when two files were joined.
    const isMixed = place.stream === "" && output.activityCount > 0 && line[0] !== TAB;
    if (!isTaken && isMixed) return output.leaveServerLog(place.stream);
    if (!isTaken && line.length > 1)
      output.report(hasActivityKey(line) ? rejected(line, place.line, IN_SERVER_LOG) : SKIPPED);
    cursor.drop(Math.min(length + 1, input.length));
  }

  /** Judges text that holds no record, and leaves it unread. */
  *judge(length: number): Reading {
    const { cursor } = this;
    const text = cursor.input.latin1(0, length);
    cursor.noteText(text);
    if (isBinary(text) && !isOwnTextLine(text))
      return yield* this.rejectOnce(BINARY, Math.min(length, BINARY_EXCERPT_BYTES));
    const isBeforeJson = cursor.isTopLevel && !cursor.hasSeenJson;
    if (isBeforeJson && YAML_KEY.test(text)) return yield* this.rejectOnce(YAML, length);
    const header = isBeforeJson && !this.csv?.isConfirmed ? parseCsvHeader(text) : undefined;
    if (header) this.csv = header;
    else yield* cursor.report(judgeText(cursor.input.view(0, length), cursor.line));
  }

  private *readLine(): Reading<LeftOver | undefined> {
    const { cursor } = this;
    const { input } = cursor;
    // A byte-order mark can stand before a whole file on one line, so it is looked for before the line's end is.
    const start = input.latin1(0, yield* input.findWithin(ENDS_LINE_START, 0, MAX_LINE_START));
    if (start.startsWith(BYTE_ORDER_MARK)) {
      cursor.drop(BYTE_ORDER_MARK.length, 0);
      return undefined;
    }

    const length = yield* input.findLineEnd(LINE_BREAKS);
    const head = input.latin1(0, Math.min(length, Prefix.MAX_PREFIX_BYTES));
    if (length > MAX_LINE_BYTES) {
      if (this.isFragment(head)) return { is: "damage" };
      yield* cursor.dropLine(LINE_BREAKS, TOO_LARGE);
    } else if (!(yield* this.readAfterHeader(head, length))) return yield* this.readPlainText(head, length);
    return undefined;
  }

  /** Tells whether the line has a prefix with a syntax of its own, or is taken as a database server's. */
  private *readAfterHeader(head: string, length: number): Reading<boolean> {
    const { cursor } = this;
    const [prefix, stream = "", tag] = Prefix.KUBERNETES_PREFIX.exec(head) ?? [];
    const header = prefix ? undefined : Prefix.findHeader(head);
    if (prefix) yield* this.readKubernetesText(cursor.input.view(prefix.length, length), stream, tag === "P");
    else if (header) yield* this.readAfterPrefix(length, header);
    else {
      const line = cursor.input.view(0, (yield* cursor.isCrLf(length)) ? length + 1 : length);
      if (!cursor.output.offerLine(line, cursor.place)) return false;
      yield* cursor.dropLine(LINE_BREAKS);
    }
    return true;
  }

  private *readPlainText(head: string, length: number): Reading<LeftOver | undefined> {
    const { cursor } = this;
    const line = cursor.input.view(0, length);
    if (/^["[]/.test(head) && /[{[]|"H4sI|"eyJ/.test(head) && JsonScanner.isValid(line)) return { is: "json" };
    // The rest of a broken record can begin as times and names do.
    const metadata = cursor.followsDamage ? undefined : Prefix.findMetadata(head);
    const header = cursor.isTopLevel && !cursor.hasSeenJson && !this.csv ? guessCsvHeader(head) : undefined;
    if (metadata) yield* this.readAfterPrefix(length, { length: metadata, writer: "" });
    else if (header) this.csv = header;
    else if (yield* cursor.innerLogs.readBase64(line, this.placeAfterPrefix("base64"))) cursor.drop(length, 0);
    else if (/["{}]/.test(head) && !isBinary(head) && this.isFragment(head)) return { is: "damage" };
    else {
      yield* this.judge(length);
      cursor.drop(length, 0);
    }
    return undefined;
  }

  /** Whether a line may be the rest of a broken record. Only such a line is searched for the record after it. */
  private isFragment(head: string): boolean {
    return (this.cursor.followsDamage || !PROSE.test(head.slice(0, PROSE_BYTES))) && !isOwnTextLine(head);
  }

  private *readAfterPrefix(lineLength: number, { length, writer }: Prefix.Prefix): Reading {
    const { cursor } = this;
    const rest = cursor.input.view(length, lineLength);
    // A pretty-printed record goes on in the next lines, which have no prefix.
    if (!writer && /^\[?\{$/.test(rest.toString("latin1", 0, 3))) return cursor.drop(length, 0);
    cursor.followsDamage = false;
    const text = Prefix.withoutPieceTimes(rest, cursor.input.latin1(0, length));
    yield* cursor.innerLogs.read(text.length > 0 ? text : LINE_FEED, this.placeAfterPrefix(writer));
    cursor.drop(lineLength, 0);
    yield* cursor.dropLine(LINE_BREAKS);
  }

  private *readKubernetesText(text: Buffer, stream: string, isPiece: boolean): Reading {
    const { cursor } = this;
    if (cursor.outer.depth >= MAX_WRAPPING_DEPTH) return yield* cursor.dropLine(LINE_BREAKS, TOO_WRAPPED);
    const place = this.placeAfterPrefix(stream);
    if (isPiece) yield* cursor.innerLogs.read(text, place, "continues");
    else yield* cursor.innerLogs.read(Buffer.concat([text, LINE_FEED]), place, "atLineFeed");
    yield* cursor.dropLine(LINE_BREAKS);
  }

  private placeAfterPrefix(writer: string): Place {
    const { line, stream, path, depth } = this.cursor.place;
    return { line, stream: writer ? `${stream}/${writer}` : stream, path, depth: depth + 1 };
  }

  private *readRow(header: CsvHeader): Reading<LeftOver | undefined> {
    const { cursor } = this;
    const { input } = cursor;
    const row = yield* readCsvRow(input, header);
    if ("error" in row) {
      const isText = !header.isConfirmed || isOwnTextLine(input.latin1(0, yield* input.findLineEnd(LINE_BREAKS)));
      return isText && row.error !== TOO_LARGE ? yield* this.readLine() : { is: "damage", cause: row.error };
    }

    const { cell, cellCount, length, isFlattened } = row;
    const isMissed = !(cell && hasActivityKey(cell.text)) && hasActivityKey(input.view(0, length));
    const fitsHeader = header.columns.length === 0 ? !isMissed : cellCount === header.columns.length;
    const isRow = fitsHeader || (header.isConfirmed && !isMissed && cellCount > 1);
    header.isConfirmed ||= isRow && cell !== undefined;
    if (isFlattened) yield* this.rejectOnce(FLATTENED_CSV, length);
    else if (cell && isRow) yield* cursor.innerLogs.read(cell.text, placeOfMember(cursor.place, cell.column, 0));
    else if (isRow && header.isConfirmed) cursor.output.report(isMissed ? QUOTED : SKIPPED);
    else return yield* this.readLine();
    cursor.drop(length);
    return undefined;
  }

  private *rejectOnce(cause: string, length: number): Reading {
    if (!this.causesGivenOnce.has(cause)) yield* this.cursor.reject(cause, length);
    this.causesGivenOnce.add(cause);
  }
}
