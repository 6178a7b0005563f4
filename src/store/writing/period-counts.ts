import { sql } from "drizzle-orm";
import type pg from "pg";
import { HOUR, type Span } from "../../model/time.ts";
import { execute } from "../db/connections.ts";
import { anyOf, intArray, intLiteral } from "../db/sql.ts";
import { GRAINS } from "../tables/rollup-declarations.ts";
import { periods, periodTables } from "../tables/rollups.ts";

type Timed = { time: bigint };

function countByHour(counts: Map<number, number>, rows: Timed[], step: 1 | -1): void {
  let [hour, from, to] = [0, 0n, 0n];
  for (const { time } of rows) {
    if (time < from || time >= to) {
      hour = Number(time / HOUR);
      [from, to] = [BigInt(hour) * HOUR, BigInt(hour + 1) * HOUR];
    }
    counts.set(hour, (counts.get(hour) ?? 0) + step);
  }
}

/** Counts rows in the transaction that stores or deletes them. A new count makes a period's rollups stale. */
export async function countInPeriods(client: pg.ClientBase, stored: Timed[], deleted: Timed[] = []): Promise<void> {
  const counts = new Map<number, number>();
  countByHour(counts, stored, 1);
  countByHour(counts, deleted, -1);
  // Every writer locks the periods in this order, so they cannot deadlock.
  await execute(
    client,
    sql`insert into ${periods} as period (grain, hour, stored)
      select grain, hour - hour % grain, sum(count)
      from unnest(${intArray([...counts.keys()])}, ${intArray([...counts.values()])}) as added(hour, count),
        unnest(${intArray(GRAINS)}) as grain
      group by 1, 2 order by 1, 2
      on conflict (grain, hour) do update set stored = period.stored + excluded.stored, changed_at = now()`,
  );
}

/**
 * Deletes the rollups of every period that overlaps the span, so that upkeep builds them anew. Their counts cannot
 * show that rows were replaced. The caller holds the upkeep lock.
 */
export async function discardRollups(client: pg.ClientBase, { from, to }: Span): Promise<void> {
  const [first, last] = [from / HOUR, (to - 1n) / HOUR];
  const overlapping = anyOf(
    GRAINS.map(
      (grain) =>
        sql`(grain = ${intLiteral(grain)} and hour > ${intLiteral(first - BigInt(grain))} and hour <= ${intLiteral(last)})`,
    ),
  );
  for (const table of periodTables) await execute(client, sql`delete from ${table} where ${overlapping}`);
  await execute(
    client,
    sql`update ${periods} set summarized = 0, changed_at = now()
      where (grain, hour) in (select grain, hour from ${periods} where ${overlapping} order by grain, hour for update)`,
  );
}
