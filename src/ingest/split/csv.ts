import { byteSet, CR, LF, LINE_BREAKS, OPEN_OBJECT, QUOTE } from "../bytes.ts";
import { MAX_RECORD_BYTES, TOO_LARGE } from "../limits.ts";
import { ACTIVITY_KEYS, mentionsActivity, WRAPPINGS } from "../unwrap/wrappings.ts";
import { type Input, PAUSE, type Reading } from "./input.ts";

// A CSV library gives up at an unclosed quote, or swallows the rows after it. Here only that row is lost.

export interface CsvHeader {
  delimiter: number;
  endsCell: Uint8Array;
  /** The columns that may hold a whole record. */
  recordColumns: number[];
  /** The columns that hold one field of an activity. */
  flattenedColumns: Set<number>;
}

interface CsvRow {
  length: number;
  /** The cell with the log's line, activity or not. */
  text: Buffer | undefined;
  /** The row is an activity, but no cell holds it whole. */
  isFlattened: boolean;
}

const UNCLOSED = "a quoted CSV cell is not closed, or has a stray quote";
export const FLATTENED_CSV =
  "this CSV has one column for each field, as Kibana writes it, which has lost lists and digits; " +
  "export the documents as JSON (elasticdump, or a search reply), or a CSV with a _raw or message column";

/** Bounds how far a broken row is followed, since the next one is read from the next line again. */
const MAX_MULTILINE_CELLS = 64;
const MAX_TANGLED_MULTILINE_CELLS = 2;
const MAX_HEADER_BYTES = 1024 * 1024;
const DELIMITERS = [",", ";", "\t", "|"];
const RECORD_COLUMNS = WRAPPINGS.map((key) => key.toLowerCase());
const FLATTENED_COLUMN = new RegExp(`(?:^|\\.)(?:${ACTIVITY_KEYS.join("|")})\\b`, "i");
const NAMES_COLUMN = new RegExp([...WRAPPINGS, ...ACTIVITY_KEYS].join("|"), "i");
const DASH = 0x2d;
const QUOTES = byteSet(/"/);
const ENDS_PADDING = byteSet(/[^ ]/);

/** Recognises the header of an export by the names of its columns. */
export function parseCsvHeader(line: string): CsvHeader | undefined {
  if (line.length > MAX_HEADER_BYTES || !NAMES_COLUMN.test(line)) return undefined;
  const counts = DELIMITERS.map((each) => (line.includes(each) ? line.split(each).length : 0));
  const delimiter = DELIMITERS[counts.indexOf(Math.max(...counts))] as string;
  const names = splitNames(line, delimiter).map((name) => name.replaceAll('"', "").trim().toLowerCase());
  const recordColumns = RECORD_COLUMNS.map((name) => names.indexOf(name)).filter((column) => column >= 0);
  const flattenedColumns = new Set<number>();
  for (const [column, name] of names.entries()) {
    if (FLATTENED_COLUMN.test(name) && !/[ =:]/.test(name)) flattenedColumns.add(column);
  }
  if (recordColumns.length + flattenedColumns.size === 0) return undefined;
  const endsCell = byteSet(new RegExp(`[${delimiter}\r\n]`));
  return { delimiter: delimiter.charCodeAt(0), endsCell, recordColumns, flattenedColumns };
}

function splitNames(line: string, delimiter: string): string[] {
  return line.replace(/"[^"]*"/g, (quoted) => quoted.replaceAll(delimiter, " ")).split(delimiter);
}

/** Reads the row at the start of the input, and leaves it there. */
export function* readCsvRow(input: Input, header: CsvHeader): Reading<CsvRow | { error: string }> {
  let multilineCellsLeft = input.isTangled ? MAX_TANGLED_MULTILINE_CELLS : MAX_MULTILINE_CELLS;
  const row: CsvRow = { length: 0, text: undefined, isFlattened: false };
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
    let end = findCellEnd(input, header, isQuoted, start);
    // A quote closes its cell only if no other follows.
    while (mustWait(input, isQuoted ? end + 1 : end)) {
      yield;
      end = findCellEnd(input, header, isQuoted, end);
    }
    input.noteRead(at, end + 1);
    if (end >= MAX_RECORD_BYTES) return { error: TOO_LARGE };
    if (isQuoted && input.find(LINE_BREAKS, start, end) < end) multilineCellsLeft--;
    if ((isQuoted && end === input.length) || multilineCellsLeft < 0) return { error: UNCLOSED };

    const isEmpty = end === start || (end === start + 1 && input.at(start) === DASH);
    const preference = header.recordColumns.indexOf(column);
    const isFlattened = header.flattenedColumns.has(column);
    if (!isEmpty && (preference >= 0 || isFlattened || input.at(start) === OPEN_OBJECT)) {
      const text = isQuoted ? unquote(input.view(start, end)) : input.view(start, end);
      const rank = rankCell(text, preference);
      if (rank < bestRank) [row.text, bestRank] = [text, rank];
      row.isFlattened ||= isFlattened;
    }

    at = isQuoted ? input.find(ENDS_PADDING, end + 1, MAX_RECORD_BYTES) : end;
    while (mustWait(input, at)) {
      yield;
      at = input.find(ENDS_PADDING, at, MAX_RECORD_BYTES);
    }
    const next = input.at(at);
    if (next === undefined || next === LF || next === CR) {
      row.length = at;
      row.isFlattened &&= bestRank > RECORD_COLUMNS.length;
      return row;
    }
    if (next !== header.delimiter) return { error: UNCLOSED };
  }
}

/** The lowest wins: an activity in a record column, one in any other, then any text in a record column. */
function rankCell(text: Buffer, preference: number): number {
  if (mentionsActivity(text)) return preference >= 0 ? preference : RECORD_COLUMNS.length;
  return preference >= 0 ? RECORD_COLUMNS.length + 1 + preference : Number.POSITIVE_INFINITY;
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
