import { readFileSync } from "node:fs";
import type { DuckDBConnection, JS } from "@duckdb/node-api";
import type { Cell, Table } from "../questions/agreement.ts";
import type { Variables } from "../questions/variables.ts";
import { quote } from "./connect.ts";

const RANGED = "(FROM activities WHERE time >= $from::TIMESTAMP AND time < $to::TIMESTAMP)";

const STATEMENTS = new Map(
  readFileSync(new URL("questions.sql", import.meta.url), "utf8")
    .split("-- name: ")
    .slice(1)
    .map((block) => {
      const [name = "", ...lines] = block.split("\n");
      return [name, lines.join("\n").replaceAll("FROM ranged", `FROM ${RANGED}`).split(";").slice(0, -1)];
    }),
);

export async function askDuckDb(duckdb: DuckDBConnection, question: string, variables: Variables): Promise<Table[]> {
  const statements = STATEMENTS.get(question);
  if (!statements) throw new Error(`duckdb/questions.sql has no ${question}.`);
  const tables: Table[] = [];
  for (const statement of statements) {
    // Literal values let DuckDB skip row groups outside the range.
    const result = await duckdb.runAndReadAll(statement.replace(/\$(\w+)/g, (_, name) => quote(variables[name] ?? "")));
    tables.push({ columns: result.columnNames(), rows: result.getRowsJS().map((row) => row.map(toCell)) });
  }
  return tables;
}

function toCell(value: JS): Cell {
  if (typeof value === "bigint") return Number(value);
  if (value instanceof Date) return value.toISOString();
  return typeof value === "object" && value !== null ? JSON.stringify(value) : value;
}
