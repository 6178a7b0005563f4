// A time series first chooses its series, and then fills their buckets. Where no rollup helps, each step reads the
// same records. One statement then works out every bucket of every series, and keeps those of the largest.
import { sql } from "drizzle-orm";
import type { Span } from "../../model/time.ts";
import { commas, intLiteral } from "../../store/db/sql.ts";
import { type ActivitySet, type Axis, narrow } from "../filter/activity-set.ts";
import { type AggregateRow, aggregate, keyColumn } from "../plan/aggregate.ts";
import type { Reader } from "../run/reader.ts";
import type { Figure } from "../vocabulary/measures.ts";
import { hasManyGroups, keyOfRow, keyOrderOf, type Slice } from "./breakdown.ts";

export interface LargestSeries {
  by: Axis[];
  figures: Figure[];
  buckets: Span[];
  /** How many series to keep, by their counts. */
  limit: number;
}

/** Gives undefined where two steps are quicker. */
export async function readSeriesInOnePass(
  reader: Reader,
  set: ActivitySet,
  { by, figures, buckets, limit }: LargestSeries,
): Promise<Slice[] | undefined> {
  if (hasManyGroups(by) || !(await aggregate(reader, [set], by, [])).scansRecords) return undefined;
  const sets = buckets.map((bucket) => narrow(set, bucket));
  const cells = await aggregate(reader, sets, by, figures);
  const keys = commas(by.map((_, index) => keyColumn(index)));
  const ranks = sql`select ${keys}, row_number() over (order by sum(count) desc, ${commas(keyOrderOf(by))})::int as rank
    from cells group by ${keys}`;
  const rows = await reader.run<AggregateRow & { rank: number }>(
    "timeseries",
    sql`with cells as materialized (${cells.sql})
      select * from cells join (${ranks}) as ranks using (${keys}) where rank <= ${intLiteral(limit)} order by rank`,
    cells.sources,
  );
  const series = new Map(rows.map((row) => [row.rank, keyOfRow(by, row)]));
  const filled = new Map(rows.map((row) => [`${row.set} ${row.rank}`, row]));
  return sets.flatMap((bucket, index) =>
    [...series].map(([rank, key]) => ({
      set: narrow(bucket, { pins: key }),
      key,
      time: buckets[index]?.from ?? null,
      figures: filled.get(`${index} ${rank}`) ?? {},
    })),
  );
}
