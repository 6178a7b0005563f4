import { readFile, rm } from "node:fs/promises";
import { type DuckDBConnection, DuckDBScalarFunction, VARCHAR } from "@duckdb/node-api";
import { categoryOf } from "../../src/model/category.ts";
import { splitStatement } from "../../src/model/fingerprint.ts";
import { plainLogs } from "../logs.ts";
import type { Workspace } from "../workspace.ts";
import { quote, withDuckDb } from "./connect.ts";

/** DuckDB with its typed table of the activities, which is made the first time. */
export async function withActivities<T>(
  workspace: Workspace,
  work: (duckdb: DuckDBConnection) => Promise<T>,
): Promise<T> {
  const database = await workspace.keep("activities.duckdb", async (path) => {
    await rm(`${path}.wal`, { force: true });
    const file = await plainLogs(workspace);
    await withDuckDb(path, async (duckdb) => {
      // These two columns are definitions, not answers, so both sides share them.
      addFunction(duckdb, "fingerprint_of", (statement) => splitStatement(statement).fingerprint);
      addFunction(duckdb, "category_of", remembered(categoryOf));
      await duckdb.run(`SET VARIABLE file = ${quote(file)}`);
      await duckdb.run(await readFile(new URL("table.sql", import.meta.url), "utf8"));
    });
  });
  return withDuckDb(database, work);
}

type TextFunction = (text: string) => string | null;

function addFunction(duckdb: DuckDBConnection, name: string, compute: TextFunction): void {
  const scalar = DuckDBScalarFunction.create({
    name,
    parameterTypes: [VARCHAR],
    returnType: VARCHAR,
    mainFunction: (_info, input, output) => {
      const texts = input.getColumnVector(0);
      for (let row = 0; row < input.rowCount; row++) {
        const text = texts.getItem(row);
        output.setItem(row, typeof text === "string" ? compute(text) : null);
      }
      output.flush();
    },
  });
  duckdb.registerScalarFunction(scalar);
}

function remembered(compute: TextFunction): TextFunction {
  const known = new Map<string, string | null>();
  return (text) => known.get(text) ?? known.set(text, compute(text)).get(text) ?? null;
}
