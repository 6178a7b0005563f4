import { type SQL, sql } from "drizzle-orm";
import type pg from "pg";
import { HOUR, type Span } from "../../model/time.ts";
import { execute, transaction } from "../db/connections.ts";
import { column, commas, groupByFirst, intArray, intLiteral, unionAll } from "../db/sql.ts";
import { activities } from "../tables/activities.ts";
import { buildLiteralBlocks, literalBlocks } from "../tables/literal-blocks.ts";
import { type Grain, holds, keyOfRecord, ROLLUPS, type Rollup } from "../tables/rollup-declarations.ts";
import { periods, rollupTables } from "../tables/rollups.ts";
import { joinSpans, periodsWithin, timeWithin } from "../tables/spans.ts";
import { overRecords, overRollup, storedTotal } from "../tables/totals.ts";

/** Its own next shorter periods, else the smallest rollup that is built before it and holds all that it needs. */
function sourceOf(rollup: Rollup, grain: Grain): [Rollup, Grain] | undefined {
  const finer = rollup.grains.find((other) => other < grain);
  if (finer) return [rollup, finer];
  for (const wider of ROLLUPS.slice(ROLLUPS.indexOf(rollup) + 1)) {
    const fitting = wider.grains.find((other) => other <= grain);
    if (fitting && holds(wider, rollup.keys, rollup.totals)) return [wider, fitting];
  }
  return undefined;
}

function summarize(rollup: Rollup, grain: Grain, spans: Span[]): SQL {
  const source = sourceOf(rollup, grain);
  const length = intLiteral(grain);
  const hour = source
    ? sql`hour - hour % ${length}`
    : sql`("time" / ${intLiteral(BigInt(grain) * HOUR)})::int * ${length}`;
  const keys = rollup.keys.map(source ? column : keyOfRecord);
  const totals = rollup.totals.map((name) => storedTotal(name, source ? overRollup : overRecords));
  const from = source
    ? sql`${rollupTables.get(source[0])} where ${periodsWithin(source[1], spans)}`
    : sql`${activities} where ${timeWithin(spans)}`;
  return sql`insert into ${rollupTables.get(rollup)} (hour, ${commas([...rollup.keys, ...rollup.totals].map(column))}, grain)
    select ${commas([hour, ...keys, ...totals])}, ${length} from ${from} ${groupByFirst(1 + keys.length)} order by 1, 2`;
}

/** Builds every rollup of these periods anew. The caller holds the upkeep lock. */
export async function refreshPeriods(client: pg.ClientBase, grain: Grain, hours: number[]): Promise<void> {
  const spans = joinSpans(hours.map((hour) => ({ from: BigInt(hour) * HOUR, to: BigInt(hour + grain) * HOUR })));
  const rollups = ROLLUPS.filter(({ grains }) => grains.includes(grain)).reverse();
  const builds = rollups.map((rollup) => ({ table: rollupTables.get(rollup), build: summarize(rollup, grain, spans) }));
  if (grain === 1) builds.push({ table: literalBlocks, build: buildLiteralBlocks(spans) });
  const inPeriods = periodsWithin(grain, spans);
  await transaction(client, async () => {
    for (const { table, build } of builds) {
      await execute(client, sql`delete from ${table} where ${inPeriods}`);
      await execute(client, build);
    }
  });

  // A period counts as summarized only as far as every rollup really holds its records. So records
  // that arrive meanwhile leave it stale, and writers never have to wait for upkeep.
  const sums = builds.map(({ table }) => sql`select hour, sum(count) from ${table} where ${inPeriods} group by 1`);
  const held = await execute<{ hour: number; count: number }>(
    client,
    sql`select hour, min(sum)::float8 as count from (${unionAll(sums)}) as sums group by 1 having count(*) = ${intLiteral(sums.length)}`,
  );
  // Locked in the writers' order, so as not to deadlock with them.
  await execute(
    client,
    sql`with locked as (select hour from ${periods} where ${inPeriods} order by hour for update)
      update ${periods} set summarized = held.count
      from unnest(${intArray(held.map(({ hour }) => hour))}, ${intArray(
        held.map(({ count }) => count),
        "bigint",
      )}) as held(hour, count)
      join locked using (hour)
      where grain = ${intLiteral(grain)} and period_counts.hour = held.hour`,
  );
}
