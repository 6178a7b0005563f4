import { readFile, rm } from "node:fs/promises";
import { type DuckDBConnection, DuckDBScalarFunction, VARCHAR } from "@duckdb/node-api";
import { categoryOf } from "../../src/model/category.ts";
import { errorShapeOf } from "../../src/model/error-shape.ts";
import { fingerprintOf } from "../../src/model/fingerprint/fingerprint.ts";
import { plainLogs } from "../plain-logs.ts";
import type { Workspace } from "../workspace.ts";
import { withDuckDb } from "./connect.ts";
import { quote } from "./quote.ts";

/** DuckDB with its typed table of the activities, which is made the first time. */
export async function withActivities<T>(
  workspace: Workspace,
  work: (duckdb: DuckDBConnection) => Promise<T>,
): Promise<T> {
  const database = await workspace.keep("activities.duckdb", async (path) => {
    await rm(`${path}.wal`, { force: true });
    const file = await plainLogs(workspace);
    await withDuckDb(path, async (duckdb) => {
      // These three columns are definitions, not answers, so both sides share them.
      addFunction(duckdb, "fingerprint_of", (statement, repoType) => fingerprintOf(statement, repoType || null));
      addFunction(duckdb, "error_shape_of", errorShapeOf);
      addFunction(duckdb, "category_of", remembered(categoryOf));
      await duckdb.run(`SET VARIABLE file = ${quote(file)}`);
      await duckdb.run(await readFile(new URL("table.sql", import.meta.url), "utf8"));
    });
  });
  return withDuckDb(database, work);
}

type TextFunction = (text: string, repoType: string) => string | null;

/** The function gives null for a null text. */
function addFunction(duckdb: DuckDBConnection, name: string, compute: TextFunction): void {
  const scalar = DuckDBScalarFunction.create({
    name,
    parameterTypes: Array(compute.length).fill(VARCHAR),
    returnType: VARCHAR,
    mainFunction: (_info, input, output) => {
      const [texts, repoTypes] = Array.from({ length: input.columnCount }, (_, index) => input.getColumnVector(index));
      for (let row = 0; row < input.rowCount; row++) {
        const text = texts?.getItem(row);
        output.setItem(row, typeof text === "string" ? compute(text, String(repoTypes?.getItem(row))) : null);
      }
      output.flush();
    },
  });
  duckdb.registerScalarFunction(scalar);
}

function remembered(compute: (text: string) => string | null): TextFunction {
  const known = new Map<string, string | null>();
  return (text) => known.get(text) ?? known.set(text, compute(text)).get(text) ?? null;
}
