import { type SQL, sql } from "drizzle-orm";
import type pg from "pg";
import { HOUR, type Span } from "../../model/time.ts";
import { execute, transaction } from "../db/connections.ts";
import { anyOf, column, commas, groupByFirst, intArray, intLiteral, unionAll, within } from "../db/sql.ts";
import { activities } from "../tables/activities.ts";
import {
  combined,
  type Grain,
  holds,
  keyOfRecord,
  ROLLUPS,
  type Rollup,
  TOTALS,
} from "../tables/rollup-declarations.ts";
import { periods, rollupTables } from "../tables/rollups.ts";
import { joinSpans, periodsWithin } from "../tables/spans.ts";

/** The smallest rollup that is built before this one and has all that it needs, and the grain to read. */
function sourceOf(rollup: Rollup, grain: Grain): [Rollup, Grain] | undefined {
  const finer = rollup.grains.find((other) => other < grain);
  if (finer) return [rollup, finer];
  const wider = ROLLUPS.slice(ROLLUPS.indexOf(rollup) + 1).find(
    (other) => other.grains.includes(grain) && holds(other, rollup.keys, rollup.totals),
  );
  return wider && [wider, grain];
}

function summarize(rollup: Rollup, grain: Grain, spans: Span[]): SQL {
  const source = sourceOf(rollup, grain);
  const length = intLiteral(grain);
  const [hour, keys, totals, from] = source
    ? [
        sql`hour - hour % ${length}`,
        rollup.keys.map(column),
        rollup.totals.map(combined),
        sql`${rollupTables.get(source[0])} where ${periodsWithin(source[1], spans)}`,
      ]
    : [
        sql`("time" / ${intLiteral(BigInt(grain) * HOUR)})::int * ${length}`,
        rollup.keys.map(keyOfRecord),
        rollup.totals.map((name) => TOTALS[name].overRecords),
        sql`${activities} where ${anyOf(spans.map((span) => within(sql`"time"`, span)))}`,
      ];
  return sql`insert into ${rollupTables.get(rollup)} (hour, ${commas([...rollup.keys, ...rollup.totals].map(column))}, grain)
    select ${commas([hour, ...keys, ...totals])}, ${length} from ${from} ${groupByFirst(1 + keys.length)} order by 1, 2`;
}

/** Builds every rollup of these periods anew. The caller holds the upkeep lock. */
export async function refreshPeriods(client: pg.ClientBase, grain: Grain, hours: number[]): Promise<void> {
  const spans = joinSpans(hours.map((hour) => ({ from: BigInt(hour) * HOUR, to: BigInt(hour + grain) * HOUR })));
  const rollups = ROLLUPS.filter(({ grains }) => grains.includes(grain)).reverse();
  const theirs = periodsWithin(grain, spans);
  await transaction(client, async () => {
    for (const rollup of rollups) {
      await execute(client, sql`delete from ${rollupTables.get(rollup)} where ${theirs}`);
      await execute(client, summarize(rollup, grain, spans));
    }
  });

  // A period counts as summarized only as far as every rollup really holds its records. So records
  // that arrive meanwhile leave it stale, and writers never have to wait for upkeep.
  const sums = rollups.map(
    (rollup) => sql`select hour, sum(count) from ${rollupTables.get(rollup)} where ${theirs} group by 1`,
  );
  const held = await execute<{ hour: number; count: number }>(
    client,
    sql`select hour, min(sum)::float8 as count from (${unionAll(sums)}) as sums group by 1 having count(*) = ${intLiteral(sums.length)}`,
  );
  // Locked in the writers' order, so as not to deadlock with them.
  await execute(
    client,
    sql`with locked as (select hour from ${periods} where ${theirs} order by hour for update)
      update ${periods} set summarized = held.count
      from unnest(${intArray(held.map(({ hour }) => hour))}, ${intArray(
        held.map(({ count }) => count),
        "bigint",
      )}) as held(hour, count)
      join locked using (hour)
      where grain = ${intLiteral(grain)} and period_counts.hour = held.hour`,
  );
}
