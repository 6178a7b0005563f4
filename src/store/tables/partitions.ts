// A partition is a calendar month in UTC. A question without a range locks every partition and each of its indexes.
// With seven years of weeks, eight such questions overflow the lock table of a server with default settings.
import { sql } from "drizzle-orm";
import type pg from "pg";
import { formatInstant, MILLISECOND, type Span, toMilliseconds } from "../../model/time.ts";
import { execute, inTransaction } from "../db/connections.ts";
import { lock } from "../db/locks.ts";
import { intLiteral } from "../db/sql.ts";
import { activities, TIMESTAMP } from "./activities.ts";

export interface Partition extends Span {
  name: string;
}

const nameOf = (date: string): string => `activities_${date.replaceAll("-", "_")}`;

/** The partition that holds an instant, whether or not it exists. */
export function partitionOf(time: bigint): Partition {
  const date = new Date(toMilliseconds(time));
  const startOf = (month: number): bigint => BigInt(Date.UTC(date.getUTCFullYear(), month)) * MILLISECOND;
  const month = date.getUTCMonth();
  return { name: nameOf(date.toISOString().slice(0, 7)), from: startOf(month), to: startOf(month + 1) };
}

/** Oldest first. */
export async function listPartitions(on: pg.ClientBase | pg.Pool): Promise<Partition[]> {
  const rows = await execute<{ name: string; bounds: [string, string] }>(
    on,
    sql`select relname as name, regexp_match(pg_get_expr(relpartbound, 0), '([0-9]+)[^0-9]+([0-9]+)') as bounds
      from pg_inherits join pg_class on oid = inhrelid where inhparent = 'auditgraph.activity_rows'::regclass`,
  );
  return rows
    .map(({ name, bounds }) => ({ name, from: BigInt(bounds[0]), to: BigInt(bounds[1]) }))
    .sort((a, b) => Number(a.from - b.from));
}

const holding = (partitions: Partition[], time: bigint): Partition | undefined =>
  partitions.find(({ from, to }) => from <= time && time < to);

/** Gives the partition that holds the instant, which another importer may have created first. */
async function createPartition(client: pg.ClientBase, time: bigint): Promise<Partition> {
  await lock(client, "partitions");
  const found = holding(await listPartitions(client), time);
  if (found) return found;
  const { name, from, to } = partitionOf(time);
  const table = sql`auditgraph.${sql.identifier(name)}`;
  const [start, end] = [from, to].map((bound) => sql.raw(`timestamptz '${formatInstant(bound)}'`));
  // Unlike CREATE TABLE … PARTITION OF, attaching does not wait for readers.
  await execute(
    client,
    sql`create table ${table} (like ${activities}, primary key ("time", key, shard) with (fillfactor = 100),
      check (${TIMESTAMP} >= ${start} and ${TIMESTAMP} < ${end}))`,
  );
  await execute(
    client,
    sql`alter table ${activities} attach partition ${table} for values from ${intLiteral(from)} to ${intLiteral(to)}`,
  );
  return { name, from, to };
}

/** Creates the partitions that the rows need. `rows` are in order of time. */
export async function createPartitions(pool: pg.Pool, rows: { time: bigint }[]): Promise<void> {
  const existing = await listPartitions(pool);
  let coveredUntil = 0n;
  for (const { time } of rows) {
    if (time < coveredUntil) continue;
    const partition = holding(existing, time) ?? (await inTransaction(pool, (client) => createPartition(client, time)));
    coveredUntil = partition.to;
  }
}
