import { byteSet, CR, LF, LINE_BREAKS, OPEN_OBJECT, QUOTE } from "../bytes.ts";
import { MAX_RECORD_BYTES, TOO_LARGE } from "../limits.ts";
import { PAUSE, type Reading } from "../reading.ts";
import { ACTIVITY_KEYS, hasActivityKey, isMessageKey, isRecordKey, isStatementKey } from "../unwrap/keys.ts";
import type { Input } from "./input.ts";
import { isMetadata } from "./prefix.ts";
import { unescapeString } from "./unescape.ts";

// A CSV library gives up at an unclosed quote, or swallows the rows after it. This reader loses only that row.

export interface CsvHeader {
  delimiter: number;
  endsCell: Uint8Array;
  columns: Column[];
  /** A line that merely looks like a header, such as a title, gives way to a later one. */
  isConfirmed: boolean;
}

interface Column {
  name: string;
  /** It holds the log's line, one field of an activity, text that a database user chose, or anything else. */
  role: "message" | "field" | "statement" | "other";
}

interface ScannedRow {
  length: number;
  cellCount: number;
  /** The cell with the log's line, activity or not. */
  cell: { text: Buffer; column: string } | undefined;
  /** The row is an activity, but no cell holds it whole. */
  isFlattened: boolean;
}

const UNCLOSED = "a quoted CSV cell is not closed, or has a stray quote";
export const FLATTENED_CSV =
  "this CSV has one column for each field, as Kibana writes it, which has lost lists and digits; " +
  "export the documents as JSON (elasticdump, or a search reply), or a CSV with a _raw or message column";

/** Bounds how far a broken row is followed, since the next one is read from the next line again. */
const MAX_MULTILINE_CELLS = 64;
const MAX_MULTILINE_CELLS_OVER_BUDGET = 2;
const MAX_HEADER_BYTES = 1024 * 1024;
const DELIMITERS = [",", ";", "\t", "|"];
const ACTIVITY_COLUMN = new RegExp(`(?:^|[._])(?:${ACTIVITY_KEYS.join("|")})(?:\\b|_)`, "i");
const FIELD_COLUMN = /(?:^|[._])(?:request|response|client|identity|cyralContext)[._]/i;
const COLUMN_NAME = /^(?:[^\s\d:{}=][^\s:=]*(?: [^\s:=]+){0,3})?$/;
/** A quoted cell that begins a JSON object, after the delimiter that is in use. */
const JSON_CELL = /^(?:(.*?)([,;\t|]))?"\{\s*(?:""|\\")/;
const DASH = 0x2d;
const QUOTES = byteSet(/"/);
const ENDS_PADDING = byteSet(/[^ ]/);

/** Recognises the header of an export: one with a usual name for the log's line, or several names and nothing else. */
export function parseCsvHeader(line: string): CsvHeader | undefined {
  // In XML, the semicolons of its entities would pass for delimiters.
  if (line.length > MAX_HEADER_BYTES || line.startsWith("<")) return undefined;
  const counts = DELIMITERS.map((each) => (line.includes(each) ? line.split(each).length : 0));
  const delimiter = DELIMITERS[counts.indexOf(Math.max(...counts))] as string;
  const names = splitNames(line, delimiter).map((name) => name.replaceAll('"', ""));
  const columns = names.map((name) => name.trim()).map((name) => ({ name, role: roleOf(name) }));
  const isAllNames = names.filter(Boolean).length > 1 && names.every((name) => COLUMN_NAME.test(name));
  return columns.some(isKnown) || isAllNames ? headerOf(delimiter, columns) : undefined;
}

/** The layout of a row that comes without a header, if only times and names stand before its cell of JSON. */
export function guessCsvHeader(row: string): CsvHeader | undefined {
  const match = JSON_CELL.exec(row);
  if (!match || !isMetadata(match[1] ?? "")) return undefined;
  return headerOf(match[2] ?? /\}"([,;\t|])(?!"")[^{}]*$/.exec(row)?.[1] ?? ",", []);
}

function headerOf(delimiter: string, columns: Column[]): CsvHeader {
  const endsCell = byteSet(new RegExp(`[${delimiter}\r\n]`));
  return {
    delimiter: delimiter.charCodeAt(0),
    endsCell,
    columns,
    isConfirmed: columns.length === 0 || columns.some(isKnown),
  };
}

const isKnown = ({ role }: Column): boolean => role === "message" || role === "field";

function roleOf(name: string): Column["role"] {
  if (isMessageKey(name)) return "message";
  if (ACTIVITY_COLUMN.test(name) && !/[ =:]/.test(name)) return "field";
  return isStatementKey(name) || isRecordKey(name) || FIELD_COLUMN.test(name) || name === "msg" ? "statement" : "other";
}

function splitNames(line: string, delimiter: string): string[] {
  return line.replace(/"[^"]*"/g, (quoted) => quoted.replaceAll(delimiter, " ")).split(delimiter);
}

/** Reads the row at the start of the input, and leaves it there. */
export function* readCsvRow(input: Input, header: CsvHeader): Reading<ScannedRow | { error: string }> {
  let multilineCellsLeft = input.rescanBudgetExceeded ? MAX_MULTILINE_CELLS_OVER_BUDGET : MAX_MULTILINE_CELLS;
  const row: ScannedRow = { length: 0, cellCount: 0, cell: undefined, isFlattened: false };
  let bestRank = Number.POSITIVE_INFINITY;

  for (let column = 0, at = 0; ; column++, at++) {
    if (input.isPauseDue()) yield PAUSE;
    let start = input.find(ENDS_PADDING, at, MAX_RECORD_BYTES);
    while (mustWait(input, start)) {
      yield;
      start = input.find(ENDS_PADDING, start, MAX_RECORD_BYTES);
    }
    const isQuoted = input.at(start) === QUOTE;
    if (isQuoted) start++;
    if (isQuoted && (yield* input.need(start + 1)) && input.at(start) === OPEN_OBJECT) yield* input.need(start + 3);
    // Spark and Athena escape quotes as JSON does.
    const asJson = isQuoted && input.latin1(start, start + 3) === '{\\"' ? yield* input.scanJson(start - 1) : undefined;
    if (asJson?.error) return { error: UNCLOSED };
    let end = asJson ? start + asJson.length - 2 : findCellEnd(input, header, isQuoted, start);
    // A quote closes its cell only if no other follows.
    while (!asJson && mustWait(input, isQuoted ? end + 1 : end)) {
      yield;
      end = findCellEnd(input, header, isQuoted, end);
    }
    input.noteRead(at, end + 1);
    if (end >= MAX_RECORD_BYTES) return { error: TOO_LARGE };
    if (isQuoted && input.find(LINE_BREAKS, start, end) < end) multilineCellsLeft--;
    if ((isQuoted && end === input.length) || multilineCellsLeft < 0) return { error: UNCLOSED };

    const isEmpty = end === start || (end === start + 1 && input.at(start) === DASH);
    const { name, role } = header.columns[column] ?? { name: String(column + 1), role: "other" };
    row.isFlattened ||= role === "field" && !isEmpty;
    if (!isEmpty && (role === "message" || role === "other")) {
      const content = input.view(start, end);
      const text = asJson ? unescapeString(input.view(start - 1, end + 1)) : isQuoted ? unquote(content) : content;
      const rank = rankCell(text, role === "message");
      if (rank < bestRank) [row.cell, bestRank] = [{ text, column: name }, rank];
    }

    at = isQuoted ? input.find(ENDS_PADDING, end + 1, MAX_RECORD_BYTES) : end;
    while (mustWait(input, at)) {
      yield;
      at = input.find(ENDS_PADDING, at, MAX_RECORD_BYTES);
    }
    const next = input.at(at);
    if (next === undefined || next === LF || next === CR) {
      row.length = at;
      row.cellCount = column + 1;
      row.isFlattened &&= bestRank > RANK.otherActivity;
      return row;
    }
    if (next !== header.delimiter) return { error: UNCLOSED };
  }
}

/** Of the cells in a row, the one with the lowest rank is read. */
const RANK = { messageActivity: 0, otherActivity: 1, message: 2, encoded: 3, none: Number.POSITIVE_INFINITY };

function rankCell(text: Buffer, isMessage: boolean): number {
  if (hasActivityKey(text)) return isMessage ? RANK.messageActivity : RANK.otherActivity;
  if (isMessage) return RANK.message;
  return /^(?:H4sI|eyJ[\w+/-]+=*$|\{")/.test(text.toString("latin1", 0, 1024)) ? RANK.encoded : RANK.none;
}

function mustWait(input: Input, at: number): boolean {
  return at >= input.length && input.length <= MAX_RECORD_BYTES && !input.isEnding;
}

function findCellEnd(input: Input, header: CsvHeader, isQuoted: boolean, from: number): number {
  if (!isQuoted) return input.find(header.endsCell, from, MAX_RECORD_BYTES);
  let at = input.find(QUOTES, from, MAX_RECORD_BYTES);
  while (at < MAX_RECORD_BYTES && input.at(at + 1) === QUOTE) at = input.find(QUOTES, at + 2, MAX_RECORD_BYTES);
  return at;
}

function unquote(cell: Buffer): Buffer {
  const content = Buffer.allocUnsafe(cell.length);
  let length = 0;
  for (let at = 0; at < cell.length; at += cell[at] === QUOTE ? 2 : 1) content[length++] = cell[at] as number;
  return content.subarray(0, length);
}
