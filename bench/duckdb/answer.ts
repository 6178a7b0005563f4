import type { DuckDBConnection, JS } from "@duckdb/node-api";
import type { Cell, Table } from "../questions/agreement.ts";

export async function askDuckDb(duckdb: DuckDBConnection, statements: string[]): Promise<Table[]> {
  const tables: Table[] = [];
  for (const statement of statements) {
    const result = await duckdb.runAndReadAll(statement);
    tables.push({ columns: result.columnNames(), rows: result.getRowsJS().map((row) => row.map(toCell)) });
  }
  return tables;
}

function toCell(value: JS): Cell {
  if (typeof value === "bigint") return Number(value);
  if (value instanceof Date) return value.toISOString();
  return typeof value === "object" && value !== null ? JSON.stringify(value) : value;
}
