import { stat } from "node:fs/promises";
import { withDuckDb } from "../duckdb/connect.ts";
import { quote } from "../duckdb/quote.ts";
import { timed } from "../measure.ts";
import { plainLogs } from "../plain-logs.ts";
import type { Workspace } from "../workspace.ts";

const DATABASE = "read-json.duckdb";

/** DuckDB's own import: every field that it detects, with no index and no check for duplicates. */
export async function measureReadJson(workspace: Workspace): Promise<void> {
  const file = await plainLogs(workspace);
  for (const name of [DATABASE, `${DATABASE}.wal`]) await workspace.discard(name);
  const { ms, value: records } = await timed(() =>
    withDuckDb(workspace.path(DATABASE), async (duckdb) => {
      await duckdb.run(`CREATE TABLE logs AS FROM read_json(${quote(file)}, format = 'newline_delimited'); CHECKPOINT`);
      return Number((await duckdb.runAndReadAll("SELECT count(*) FROM logs")).value(0, 0));
    }),
  );
  workspace.save({ readJson: { records, ms, bytes: (await stat(workspace.path(DATABASE))).size } });
  await workspace.discard(DATABASE);
}
