import { byteSet, CR, findByte, LF, OPEN_OBJECT, QUOTE } from "./bytes.ts";
import type { Input, Reading } from "./input.ts";
import { MAX_RECORD_BYTES, TOO_LARGE } from "./limits.ts";
import { ACTIVITY_KEYS, mentionsActivity, WRAPPINGS } from "./wrappings.ts";

// A CSV library gives up at an unclosed quote, or swallows the rows after it. Here only that row is lost.

export interface CsvHeader {
  delimiter: number;
  endsCell: Uint8Array;
  /** The columns that may hold a whole record. */
  recordColumns: number[];
  /** The columns that hold one field of an activity. */
  flattenedColumns: number[];
}

export interface CsvRow {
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
const DELIMITERS = [",", ";", "\t", "|"];
const RECORD_COLUMNS = WRAPPINGS.map((key) => key.toLowerCase());
const FLATTENED_COLUMN = new RegExp(`(?:^|\\.)(?:${ACTIVITY_KEYS.join("|")})\\b`, "i");
const QUOTES = byteSet(/"/);
const ENDS_PADDING = byteSet(/[^ ]/);

/** Recognises the header of an export by the names of its columns. */
export function parseCsvHeader(line: string): CsvHeader | undefined {
  const delimiter = DELIMITERS.reduce((best, next) =>
    line.split(next).length > line.split(best).length ? next : best,
  );
  const names = splitNames(line, delimiter).map((name) => name.replaceAll('"', "").trim().toLowerCase());
  const recordColumns = RECORD_COLUMNS.map((name) => names.indexOf(name)).filter((column) => column >= 0);
  const flattenedColumns = names.flatMap((name, at) => (FLATTENED_COLUMN.test(name) && !/[ =:]/.test(name) ? at : []));
  if (recordColumns.length + flattenedColumns.length === 0) return undefined;
  const endsCell = byteSet(new RegExp(`[${delimiter}\r\n]`));
  return { delimiter: delimiter.charCodeAt(0), endsCell, recordColumns, flattenedColumns };
}

function splitNames(line: string, delimiter: string): string[] {
  return line.replace(/"[^"]*"/g, (quoted) => quoted.replaceAll(delimiter, " ")).split(delimiter);
}

/** Reads the row at the start of the input, and leaves it there. */
export function* readCsvRow(input: Input, header: CsvHeader): Reading<CsvRow | { error: string }> {
  let multilineCells = 0;
  const cells = new Map<number, Buffer>();
  for (let column = 0, at = 0; ; column++, at++) {
    const start = yield* seek(input, ENDS_PADDING, at);
    const isQuoted = input.at(start) === QUOTE;
    const end = yield* isQuoted ? seekClosingQuote(input, start + 1) : seek(input, header.endsCell, start);
    if (end >= MAX_RECORD_BYTES) return { error: TOO_LARGE };
    const cell = input.view(isQuoted ? start + 1 : start, end);
    if (cell.includes(LF)) multilineCells++;
    if ((isQuoted && end === input.length) || multilineCells > MAX_MULTILINE_CELLS) return { error: UNCLOSED };
    const isKnown = header.recordColumns.includes(column) || header.flattenedColumns.includes(column);
    const isEmpty = cell.length === 0 || (cell.length === 1 && cell.toString() === "-");
    if (isKnown ? !isEmpty : cell[0] === OPEN_OBJECT) cells.set(column, isQuoted ? unquote(cell) : cell);

    at = isQuoted ? yield* seek(input, ENDS_PADDING, end + 1) : end;
    const next = input.at(at);
    if (next === undefined || next === LF || next === CR) return judgeRow(cells, header, at);
    if (next !== header.delimiter) return { error: UNCLOSED };
  }
}

function judgeRow(cells: Map<number, Buffer>, header: CsvHeader, length: number): CsvRow {
  const texts = header.recordColumns.flatMap((column) => cells.get(column) ?? []);
  const record = [...texts, ...cells.values()].find(mentionsActivity);
  const isFlattened = !record && header.flattenedColumns.some((column) => cells.has(column));
  return { length, text: record ?? texts[0], isFlattened };
}

/** The position of the next byte in the set, else of the end of the input or the limit of a row. */
function* seek(input: Input, set: Uint8Array, from: number): Reading<number> {
  for (let at = from; ; ) {
    at = findByte(input.view(0, MAX_RECORD_BYTES), set, at);
    if (at < input.length || !(yield* input.need(at + 1))) return at;
  }
}

function* seekClosingQuote(input: Input, from: number): Reading<number> {
  for (let at = from; ; ) {
    const bytes = input.view(0, MAX_RECORD_BYTES);
    at = findByte(bytes, QUOTES, at);
    while (bytes[at + 1] === QUOTE) at = findByte(bytes, QUOTES, at + 2);
    if (at + 1 < bytes.length || bytes.length === MAX_RECORD_BYTES || input.isEnding) return at;
    yield;
  }
}

function unquote(cell: Buffer): Buffer {
  const content = Buffer.allocUnsafe(cell.length);
  let length = 0;
  for (let at = 0; at < cell.length; at += cell[at] === QUOTE ? 2 : 1) content[length++] = cell[at] as number;
  return content.subarray(0, length);
}
