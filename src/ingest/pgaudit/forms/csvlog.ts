import { EXCERPT_BYTES, MAX_RECORD_BYTES, TOO_LARGE } from "../../limits.ts";
import { type ParsedCsvRow, parseCsvRow } from "../csv-row.ts";
import { type EntryFields, type EntrySink, known, type LogEntry } from "../entry.ts";

/** Each column, with jsonlog's name for it if it is kept as a field. There are 23 up to PostgreSQL 12, and 24 in 13. */
export const COLUMNS: [name: string, field?: string, type?: "number"][] = [
  ["log_time"],
  ["user_name"],
  ["database_name"],
  ["process_id"],
  ["connection_from"],
  ["session_id"],
  ["session_line_num", "line_num", "number"],
  ["command_tag", "ps"],
  ["session_start_time", "session_start"],
  ["virtual_transaction_id", "vxid"],
  ["transaction_id", "txid", "number"],
  ["error_severity"],
  ["sql_state_code", "state_code"],
  ["message"],
  ["detail", "detail"],
  ["hint", "hint"],
  ["internal_query", "internal_query"],
  ["internal_query_pos", "internal_position", "number"],
  ["context", "context"],
  ["query", "statement"],
  ["query_pos", "cursor_position", "number"],
  ["location", "location"],
  ["application_name"],
  ["backend_type", "backend_type"],
  ["leader_pid", "leader_pid", "number"],
  ["query_id", "query_id"],
];
const MIN_COLUMNS = 23;
const [SEVERITY, MESSAGE, APPLICATION] = [11, 13, 22];

const NAME = '(?:"(?:[^"]|""){0,300}"|[^",]{0,300})';
const TIME = String.raw`\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3} [\w+:-]{1,6}`;
/** A row up to its session id, or up to a line break in the name of a user or database. */
const ROW_START = new RegExp(
  String.raw`^${TIME},(?:${NAME},${NAME},\d+,${NAME},[\da-f]+\.[\da-f]+,|(?:${NAME},)?"(?:[^"]|""){0,63}$)`,
);
const CUT_SHORT = "the csvlog row is cut short, or is not valid CSV";

export function entryOfColumns(cells: string[], line: number, text: string): LogEntry {
  const [timestamp = "", user, database, pid = "", from = "", sessionId] = cells;
  const fields: EntryFields = { timestamp, error_severity: cells[SEVERITY] ?? "", message: cells[MESSAGE] ?? "" };
  COLUMNS.forEach(([, field, type], column) => {
    const cell = cells[column];
    // Zero stands for no transaction, no query id and no error.
    if (field && cell && cell !== "0" && cell !== "00000") fields[field] = type ? Number(cell) : cell;
  });
  const portAt = from.lastIndexOf(":");
  const origin = {
    pid,
    sessionId,
    user: known(user),
    database: known(database),
    host: known(portAt < 0 ? from : from.slice(0, portAt)),
    port: portAt < 0 ? undefined : Number(from.slice(portAt + 1)),
    application: known(cells[APPLICATION]),
  };
  return { line, origin, fields, text };
}

/** Joins the lines of csvlog into entries. */
export class CsvlogParser {
  readonly #sink: EntrySink;
  /** A row whose last line ended inside quotes. */
  #open: (ParsedCsvRow & { line: number; text: string }) | undefined;

  constructor(sink: EntrySink) {
    this.#sink = sink;
  }

  /** Tells whether the line belongs to this form. */
  readLine(text: string, line: number): boolean {
    if (this.#open && this.#continueRow(text)) return true;
    if (!ROW_START.test(text)) return false;
    const { cells, state } = parseLine(text);
    this.#open = { cells, state, line, text };
    if (state !== "open") this.end();
    return true;
  }

  /** Hands on the row that is being read, whole or not. */
  end(): void {
    const row = this.#open;
    if (!row) return;
    this.#open = undefined;
    const { cells, state, line, text } = row;
    if (text.length > MAX_RECORD_BYTES) this.#sink.reject(line, TOO_LARGE, text.slice(0, EXCERPT_BYTES));
    else if (state === "complete" && cells.length >= MIN_COLUMNS) {
      const isCrlfFile = text.endsWith("\r");
      const values = isCrlfFile ? cells.map((cell) => cell.replaceAll("\r\n", "\n")) : cells;
      this.#sink.entry(entryOfColumns(values, line, text));
    } else {
      // The relation stands before the statement, so it is not lost when a shipper cuts at a statement's line break.
      if (state === "open" && cells[MESSAGE]?.startsWith("AUDIT: "))
        this.#sink.entry(entryOfColumns(cells, line, text));
      this.#sink.reject(line, CUT_SHORT, text);
    }
  }

  #continueRow(text: string): boolean {
    const row = this.#open;
    if (!row) return false;
    const { cells, state } = parseLine(`"${text}`);
    // Quotes are doubled inside a cell, so a line with a single one is the next row, after one that was cut.
    if (state === "broken") {
      this.end();
      return false;
    }
    if (row.text.length <= MAX_RECORD_BYTES) {
      row.text += `\n${text}`;
      row.cells.push(`${row.cells.pop()}\n${cells[0]}`, ...cells.slice(1, COLUMNS.length));
    }
    row.state = state;
    if (state === "complete") this.end();
    return true;
  }
}

/** A final CR is data inside quotes, and part of the line's end outside them. */
function parseLine(text: string): ParsedCsvRow {
  const row = parseCsvRow(text);
  return row.state !== "open" && text.endsWith("\r") ? parseCsvRow(text.slice(0, -1)) : row;
}
