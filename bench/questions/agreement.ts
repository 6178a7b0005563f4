export type Cell = string | number | boolean | null;

export interface Table {
  columns: string[];
  rows: Cell[][];
}

type Json = Cell | Json[] | { [key: string]: Json };
type List = { key: string; rows: Cell[][] };

const PERCENTILE_TOLERANCE = 0.01;
// Sums of fractions depend a little on the order of adding.
const ROUNDING_TOLERANCE = 1e-9;

/** The first difference between a GraphQL response and DuckDB's tables, if there is one. */
export function findDisagreement(data: unknown, expected: Table[]): string | undefined {
  const lists: List[] = [];
  const singles = flatten("", data as Json, lists);
  if (singles.length > 0) lists.unshift({ key: "totals", rows: [singles] });
  if (lists.length !== expected.length) return `${lists.length} tables, but DuckDB has ${expected.length}`;

  for (const [index, { key, rows }] of lists.entries()) {
    const { columns, rows: expectedRows } = expected[index] as Table;
    const [ours, theirs] = [comparable(key, rows), comparable(key, expectedRows)];
    for (let at = 0; at < Math.max(ours.length, theirs.length); at++) {
      const [a, b] = [ours[at], theirs[at]];
      if (a && b && a.length === b.length && a.every((cell, i) => isClose(cell, b[i], columns[i]))) continue;
      return `${key}, row ${at + 1}: ${JSON.stringify(a ?? "missing")}, but DuckDB has ${JSON.stringify(b ?? "none")}`;
    }
  }
  return undefined;
}

/** The values outside any list of objects. Those lists are added to `lists`. */
function flatten(key: string, value: Json, lists: List[]): Cell[] {
  if (value === null || typeof value !== "object") return [value];
  if (!Array.isArray(value)) return Object.entries(value).flatMap(([name, inner]) => flatten(name, inner, lists));
  if (!["nodes", "breakdown", "timeseries"].includes(key)) return [JSON.stringify(value)];
  lists.push({ key, rows: value.map((item) => flatten("", item, [])) });
  return [];
}

function comparable(key: string, rows: Cell[][]): Cell[][] {
  if (key === "timeseries") return rows.filter((row) => row.some((cell) => typeof cell === "number" && cell !== 0));
  return key === "nodes" ? orderTies(rows) : rows;
}

/** Rows of one instant can come in any order, and a page can end among them. */
function orderTies(rows: Cell[][]): Cell[][] {
  const firsts = rows.map(([first]) => first);
  const isTime = /^\d{4}-.*Z$/.test(String(firsts[0]));
  if (!isTime) return rows;
  return rows
    .map((row) => ({ place: firsts.indexOf(row[0]), row: row[0] === firsts.at(-1) ? row.slice(0, 1) : row }))
    .sort((a, b) => a.place - b.place || String(a.row).localeCompare(String(b.row)))
    .map(({ row }) => row);
}

function isClose(ours: Cell, theirs: Cell | undefined, column = ""): boolean {
  if (typeof ours !== "number" || typeof theirs !== "number") return ours === theirs;
  if (/^p\d+$/.test(column)) return Math.abs(ours - theirs) <= theirs * PERCENTILE_TOLERANCE;
  if (Number.isInteger(ours) && Number.isInteger(theirs)) return ours === theirs;
  return Math.abs(ours - theirs) <= Math.abs(theirs) * ROUNDING_TOLERANCE;
}
