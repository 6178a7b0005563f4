import { sql } from "drizzle-orm";
import type pg from "pg";
import { HOUR } from "../../model/time.ts";
import { announce } from "../db/announcements.ts";
import { execute } from "../db/connections.ts";
import { intArray, within } from "../db/sql.ts";
import { activities } from "../tables/activities.ts";
import { GRAINS } from "../tables/rollup-declarations.ts";
import { periods } from "../tables/rollups.ts";
import { type ActivityRow, COLUMNS } from "./activity-row.ts";
import { CopyData } from "./copy.ts";

const spanOf = (rows: ActivityRow[]) => ({ from: rows[0]?.time ?? 0n, to: (rows.at(-1)?.time ?? 0n) + 1n });

export async function withoutStored(client: pg.ClientBase, rows: ActivityRow[]): Promise<ActivityRow[]> {
  if (rows.length === 0) return rows;
  const inSpan = within(sql`"time"`, spanOf(rows));
  // Logs mostly arrive in order, and then nothing is stored in their span yet.
  if ((await execute(client, sql`select 1 from ${activities} where ${inSpan} order by "time" limit 1`)).length === 0)
    return rows;
  const [times, keys] = [`{${rows.map(({ time }) => time)}}`, `{${rows.map(({ key }) => key)}}`];
  // Not a join, which lagging statistics can make quadratic. `is true` keeps the keys out of the index
  // scan, where PostgreSQL before 17 would try each with every time.
  const stored = await execute<{ name: string }>(
    client,
    sql`select "time" || replace(key::text, '-', '') as name from ${activities}
      where ${inSpan} and "time" = any(${times}::bigint[]) and (key = any(${keys}::uuid[])) is true`,
  );
  const names = new Set(stored.map(({ name }) => name));
  return rows.filter(({ time, key }) => !names.has(`${time}${key}`));
}

/** This is what makes the periods' rollups stale, in the same transaction as the rows. */
async function countInPeriods(client: pg.ClientBase, rows: ActivityRow[]): Promise<void> {
  const counts = new Map<number, number>();
  let [hour, hourEnd] = [0, 0n];
  for (const { time } of rows) {
    if (time >= hourEnd) [hour, hourEnd] = [Number(time / HOUR), (time / HOUR + 1n) * HOUR];
    counts.set(hour, (counts.get(hour) ?? 0) + 1);
  }
  await execute(
    client,
    sql`insert into ${periods} (grain, hour, stored)
      select grain, hour - hour % grain, sum(count)
      from unnest(${intArray([...counts.keys()])}, ${intArray([...counts.values()])}) as added(hour, count), unnest(${intArray(GRAINS)}) as grain
      group by 1, 2 order by 1, 2
      on conflict (grain, hour) do update set stored = periods.stored + excluded.stored, changed_at = now()`,
  );
}

/** `rows` are new, distinct and in key order. */
export async function insertActivities(client: pg.ClientBase, rows: ActivityRow[]): Promise<void> {
  if (rows.length === 0) return;
  const [{ batch } = { batch: 0 }] = await execute<{ batch: number }>(
    client,
    sql`select nextval('auditgraph.batches')::int as batch`,
  );
  const copy = new CopyData();
  for (const row of rows) row.writeTo(copy, batch);
  await copy.copyInto(client, activities, COLUMNS);
  await countInPeriods(client, rows);
  await announce(client, { batch, count: rows.length, ...spanOf(rows) });
}
