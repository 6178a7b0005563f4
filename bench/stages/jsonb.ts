import { timed } from "../measure.ts";
import { plainLogs } from "../plain-logs.ts";
import { copyFile, withPostgres } from "../postgres/server.ts";
import type { Workspace } from "../workspace.ts";

const TABLE = `
  CREATE TABLE logs (record jsonb NOT NULL);
  CREATE UNIQUE INDEX ON logs ((record->>'activityId'));
  CREATE INDEX ON logs (((record->>'activityTimeNanos')::bigint));
`;
// JSON text never holds these two characters, so each line arrives untouched.
const COPY = String.raw`COPY logs FROM STDIN (FORMAT csv, QUOTE e'\x01', DELIMITER e'\x02')`;

/** The obvious way to keep the logs in PostgreSQL. Only the COPY itself is timed. */
export async function measureJsonb(workspace: Workspace): Promise<void> {
  const file = await plainLogs(workspace);
  await workspace.discard("jsonb");
  await withPostgres(workspace.path("jsonb"), async (client) => {
    await client.query(TABLE);
    const { ms, value: records } = await timed(() => copyFile(client, COPY, file));
    const { rows } = await client.query("SELECT pg_total_relation_size('logs') AS bytes");
    workspace.save({ jsonb: { records, ms, bytes: Number(rows[0].bytes) } });
    await client.query("DROP TABLE logs");
  });
  await workspace.discard("jsonb");
}
