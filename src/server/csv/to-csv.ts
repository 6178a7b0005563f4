import { stringify } from "csv-stringify/sync";
import type { CsvRows } from "./query-rows.ts";

const ROWS_PER_CHUNK = 250;
/** Matches text that a spreadsheet may run as a formula. Full-width signs count too. */
const FORMULA = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/;

/** The header waits for the first rows, so that a query which fails at once writes nothing. */
export async function* toCsv(rows: CsvRows, { listsAsText = false } = {}): AsyncGenerator<string> {
  let lines: unknown[][] = [rows.columns];
  for await (const row of rows) {
    lines.push(rows.columns.map((column) => (listsAsText ? listAsText(row[column]) : row[column])));
    if (lines.length < ROWS_PER_CHUNK) continue;
    yield csvLines(lines);
    lines = [];
  }
  if (lines.length > 0) yield csvLines(lines);
}

export function csvLines(lines: unknown[][]): string {
  // Readers skip a blank line, which would lose a row whose only cell is empty.
  const quoteEmpty = lines[0]?.length === 1;
  return stringify(
    lines.map((line) => line.map(cellText)),
    { quoted_match: /[\r;\t]/, quoted_empty: quoteEmpty || undefined },
  );
}

/** A list becomes its distinct values, also those inside its objects, between commas. Anything else stays as it is. */
function listAsText(value: unknown): unknown {
  const leaves = (inner: unknown): unknown[] =>
    typeof inner === "object" ? Object.values(inner ?? {}).flatMap(leaves) : [inner];
  return Array.isArray(value) ? [...new Set(leaves(value))].join(", ") : value;
}

function cellText(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value !== "string") return JSON.stringify(value);
  return FORMULA.test(value) ? `'${value}` : value;
}
