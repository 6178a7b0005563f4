import { readFileSync } from "node:fs";
import { execute } from "../../support/database.ts";

const read = (name: string) => readFileSync(new URL(name, import.meta.url), "utf8");

/** What release 0.1.0 answered for each activity of the dump, oldest first. They lie in four weekly partitions. */
export const FORMAT_1 = read("format-1.ndjson")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

export const RECORDS: string[] = FORMAT_1.map(({ raw }) => raw);

/** On a cluster, the tables are then distributed as release 0.1.0 did it. */
export async function restoreFormat1(url: string): Promise<void> {
  await execute(url, read("format-1.sql"));
  if (!process.env.CITUS_URL) return;
  const tables = await execute(url, "SELECT tablename AS name FROM pg_tables WHERE schemaname = 'auditgraph'");
  await execute(url, "SELECT create_distributed_table('auditgraph.activities', 'shard')");
  for (const { name } of tables) {
    if (name.endsWith("_entries")) await execute(url, `SELECT create_reference_table('auditgraph.${name}')`);
    if (name.startsWith("rollup_")) await execute(url, `SELECT create_distributed_table('auditgraph.${name}', 'hour')`);
  }
}
