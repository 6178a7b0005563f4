import { type SQL, sql } from "drizzle-orm";
import type pg from "pg";
import type { Span } from "../../model/time.ts";
import { announce } from "../db/announcements.ts";
import { execute } from "../db/connections.ts";
import { CopyData } from "../db/copy.ts";
import { within } from "../db/sql.ts";
import { ROW_COLUMNS } from "../packing/row-encoding.ts";
import { activities } from "../tables/activities.ts";
import type { ActivityKey, BatchRow, BatchRows } from "./batch-rows.ts";
import { countInPeriods } from "./period-counts.ts";

/** `rows` are in order of time. */
export const spanOfRows = (rows: { time: bigint }[]): Span => ({
  from: rows[0]?.time ?? 0n,
  to: (rows.at(-1)?.time ?? 0n) + 1n,
});

const nameOfKey = ({ time, key }: ActivityKey): string => `${time} ${key}`;

/** A row's key as `nameOfKey` writes it. */
const KEY_NAME = sql`("time"::text || ' ' || replace(key::text, '-', ''))`;

/** Holds for the rows with these keys, which are in order of time. */
export function hasOneOfKeys(keys: ActivityKey[]): SQL {
  // Not a join, which lagging statistics can make quadratic. The index finds the times, and few rows share one.
  return sql`${within(sql`"time"`, spanOfRows(keys))} and "time" = any(${`{${keys.map(({ time }) => time)}}`}::bigint[])
    and ${KEY_NAME} = any(${sql.param(keys.map(nameOfKey))}::text[])`;
}

export async function withoutStored(client: pg.ClientBase, batch: BatchRows, rows: BatchRow[]): Promise<BatchRow[]> {
  if (rows.length === 0) return rows;
  // Logs mostly arrive in order, and then nothing is stored in their span yet.
  const inSpan = sql`select 1 from ${activities} where ${within(sql`"time"`, spanOfRows(rows))} order by "time" limit 1`;
  if ((await execute(client, inSpan)).length === 0) return rows;
  const keys = rows.map(({ position }) => batch.keyAt(position));
  const stored = await execute<{ name: string }>(
    client,
    sql`select ${KEY_NAME} as name from ${activities} where ${hasOneOfKeys(keys)}`,
  );
  const names = new Set(stored.map(({ name }) => name));
  return rows.filter((_, index) => !names.has(nameOfKey(keys[index] as ActivityKey)));
}

/** `rows` are not stored yet, distinct and in key order. `batchOf` gives the batch that a row counts as stored by. */
export async function copyActivities(
  client: pg.ClientBase,
  batch: BatchRows,
  rows: BatchRow[],
  ids: Int32Array,
  batchOf: (row: BatchRow) => number,
): Promise<void> {
  const data = new CopyData(batch.packed.rows.length);
  for (const row of rows) batch.writeTo(data, row.position, ids, batchOf(row));
  await data.copyInto(client, activities, ROW_COLUMNS);
}

/** Stores new activities as one batch, of which subscribers hear. */
export async function insertActivities(
  client: pg.ClientBase,
  batch: BatchRows,
  rows: BatchRow[],
  ids: Int32Array,
): Promise<void> {
  if (rows.length === 0) return;
  const [{ number } = { number: 0 }] = await execute<{ number: number }>(
    client,
    sql`select nextval('auditgraph.batches')::int as number`,
  );
  await copyActivities(client, batch, rows, ids, () => number);
  await countInPeriods(client, rows);
  await announce(client, { batch: number, count: rows.length, ...spanOfRows(rows) });
}
