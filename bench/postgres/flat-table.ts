import { quote } from "../duckdb/quote.ts";
import { withActivities } from "../duckdb/table.ts";
import type { Workspace } from "../workspace.ts";
import { copyFile, withPostgres } from "./server.ts";

// pg-aggregates can neither count a group's rows nor take a time's maximum, hence `hits` and `time_ms`.
const COLUMNS: [name: string, type: string, fromDuckDb?: string][] = [
  ["id", "bigint NOT NULL"],
  ["time", "timestamptz NOT NULL", "time || '+00'"],
  ["time_ms", "bigint", "epoch_ms(time)"],
  ["records", "bigint"],
  ["bytes", "bigint"],
  ["execution_ms", "float8"],
  ["hits", "smallint", "1"],
  ["errors", "smallint", "is_error::INT"],
  ["sensitive", "smallint", "is_sensitive::INT"],
  ["violations", "smallint", "coalesce(len(violations), 0)"],
  ["is_person", "boolean"],
  ["identity", "text"],
  ["access_group", "text"],
  ["repo", "text"],
  ["application", "text"],
  ["client_host", "text"],
  ["session", "text"],
  ["category", "text"],
  ["activity_types", "text[]", "'{' || array_to_string(activity_types, ',') || '}'"],
  ["fingerprint", "text"],
  ["statement", "text"],
];

// pg-aggregates fails on a group whose key is null, so missing text is stored as empty.
const TEXT_COLUMNS = COLUMNS.flatMap(([name, type]) => (type === "text" ? [name] : []));
const COPY = `COPY activities FROM STDIN (FORMAT csv, FREEZE, FORCE_NOT_NULL (${TEXT_COLUMNS}))`;

const INDEXES = `
  ALTER TABLE activities ADD PRIMARY KEY (id);
  CREATE INDEX ON activities (time);
  CREATE INDEX ON activities (identity, time);
  CREATE INDEX ON activities (repo, time);
  CREATE INDEX ON activities (category, time);
  CREATE INDEX ON activities (execution_ms);
  CREATE INDEX ON activities USING gin (activity_types);
`;

/** The data folder of a server with one flat, indexed table. Filling it is not measured, so it takes every shortcut. */
export function ensureFlatTable(workspace: Workspace): Promise<string> {
  return workspace.keep("flat-table", async (dataDir) => {
    const csv = workspace.path("flat-table.csv");
    const values = COLUMNS.map(([name, , expression]) => expression ?? name).join(", ");
    await withActivities(workspace, (duckdb) =>
      duckdb.run(`COPY (SELECT ${values} FROM activities) TO ${quote(csv)} (HEADER false)`),
    );
    await withPostgres(dataDir, async (client) => {
      await client.query("SET maintenance_work_mem = '1GB'; BEGIN");
      await client.query(`CREATE TABLE activities (${COLUMNS.map(([name, type]) => `${name} ${type}`).join(", ")})`);
      await copyFile(client, COPY, csv);
      await client.query(`${INDEXES} ANALYZE activities; COMMIT`);
    });
    await workspace.discard("flat-table.csv");
  });
}
