import { sql } from "drizzle-orm";
import type pg from "pg";
import { floorTo, formatInstant, MILLISECOND, type Span, WEEK } from "../../model/time.ts";
import { execute, inTransaction } from "../db/connections.ts";
import { lock } from "../db/locks.ts";
import { intLiteral } from "../db/sql.ts";
import { activities, TIMESTAMP } from "./activities.ts";

// A week keeps the indexes being written in memory, and a year's partitions few enough to plan quickly.
export interface Partition extends Span {
  name: string;
}

function partitionOf(time: bigint): Partition {
  const from = floorTo(time, WEEK);
  return { from, to: from + WEEK, name: `activities_${formatInstant(from).slice(0, 10).replaceAll("-", "_")}` };
}

export async function listPartitions(on: pg.ClientBase | pg.Pool): Promise<Partition[]> {
  const rows = await execute<{ name: string }>(
    on,
    sql`select relname as name from pg_inherits join pg_class on oid = inhrelid
      where inhparent = 'auditgraph.activities'::regclass order by 1`,
  );
  return rows.map(({ name }) => partitionOf(BigInt(Date.parse(name.slice(-10).replaceAll("_", "-"))) * MILLISECOND));
}

/** `rows` are in order of time. */
export async function createPartitions(pool: pg.Pool, rows: { time: bigint }[]): Promise<void> {
  const existing = new Set((await listPartitions(pool)).map(({ name }) => name));
  let covered = 0n;
  for (const { time } of rows) {
    if (time < covered) continue;
    const { name, from, to } = partitionOf(time);
    covered = to;
    if (existing.has(name)) continue;
    await inTransaction(pool, async (client) => {
      await lock(client, "partitions");
      if ((await listPartitions(client)).some((partition) => partition.name === name)) return;
      // Unlike CREATE TABLE … PARTITION OF, attaching does not wait for readers.
      const table = sql`auditgraph.${sql.identifier(name)}`;
      const [start, end] = [from, to].map((bound) => sql.raw(`timestamptz '${formatInstant(bound)}'`));
      await execute(
        client,
        sql`create table ${table} (like ${activities}, primary key ("time", key, shard) with (fillfactor = 100),
          check (${TIMESTAMP} >= ${start} and ${TIMESTAMP} < ${end}))`,
      );
      await execute(
        client,
        sql`alter table ${activities} attach partition ${table} for values from ${intLiteral(from)} to ${intLiteral(to)}`,
      );
    });
  }
}
