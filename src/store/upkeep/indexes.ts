// Building an index in one go costs a third of adding to it row by row. So a new partition starts
// without these, and gets them from upkeep. Like rollups, they only make answers faster.
import { type SQL, sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import type pg from "pg";
import { HOUR } from "../../model/time.ts";
import { execute } from "../db/connections.ts";
import { column, commas, within } from "../db/sql.ts";
import { IS_WHOLE_ID } from "../packing/short-id.ts";
import { NUMBERS, TIMESTAMP } from "../tables/activities.ts";
import { binOf } from "../tables/histogram.ts";
import { listPartitions } from "../tables/partitions.ts";
import { periods } from "../tables/rollups.ts";
import { SCHEMA } from "../tables/schema.ts";

// A B-tree packs repeated values into about 7 bytes a row, however many columns it has. With so few different
// entries, it also finds a value of a later column quickly.
const btree = (...values: SQL[]): SQL =>
  sql`(${commas(values.map((value) => sql`(${value})`))}) with (fillfactor = 100)`;

const INDEXES: [name: string, definition: SQL][] = [
  ["caller", btree(...["userId", "repoId", "applicationId", "hostId", "sidecarNodeId"].map(column))],
  ["request", btree(...["kindId", "labelId", "accessId", "fingerprintId", "templateId"].map(column))],
  ["sessionId", btree(column("sessionId"))],
  ["contextUserId", sql`${btree(column("contextUserId"))} where context_user_id <> 0`],
  ...NUMBERS.map((name): [string, SQL] => [`${name}Bin`, btree(binOf(column(name)))]),
  // Shortened ids are found through their session.
  ["activityId", sql`(hashtext(activity_id)) where ${IS_WHOLE_ID}`],
  ["timestamp", sql`using brin ("time", ${TIMESTAMP}) with (autosummarize = on)`],
];

/** Adds the indexes that partitions lack, where `due` holds of their hours in the periods table. Gives their names. */
export async function addIndexes(client: pg.ClientBase, due: SQL = sql`true`, signal?: AbortSignal): Promise<string[]> {
  const existing = await execute<{ name: string }>(
    client,
    sql`select relname as name from pg_class where relnamespace = ${SCHEMA}::regnamespace and relkind = 'i'`,
  );
  const names = new Set(existing.map(({ name }) => name));
  const indexed: string[] = [];
  for (const { name: partition, from, to } of await listPartitions(client)) {
    const wanted = INDEXES.map(([name, definition]) => ({ name: `${partition}_${toSnakeCase(name)}`, definition }));
    const missing = wanted.filter(({ name }) => !names.has(name));
    if (missing.length === 0) continue;
    const [row] = await execute<{ due: boolean | null }>(
      client,
      sql`select ${due} as due from ${periods} where grain = 1 and ${within(sql`hour`, { from: from / HOUR, to: to / HOUR })}`,
    );
    if (!row?.due) continue;
    for (const { name, definition } of missing) {
      if (signal?.aborted) return indexed;
      await execute(
        client,
        sql`create index ${sql.identifier(name)} on auditgraph.${sql.identifier(partition)} ${definition}`,
      );
    }
    indexed.push(partition);
  }
  return indexed;
}
