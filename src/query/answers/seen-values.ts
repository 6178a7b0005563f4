import { sql } from "drizzle-orm";
import { type ActivitySet, axisOf } from "../filter/activity-set.ts";
import { type AggregateRow, aggregate } from "../plan/aggregate.ts";
import type { Reader } from "../run/reader.ts";
import type { DimensionName } from "../vocabulary/dimensions.ts";

/** The values that a dimension has in each of several sets of one shape, most recently seen first. */
export async function readSeenValues(
  reader: Reader,
  sets: ActivitySet[],
  dimension: DimensionName,
): Promise<string[][]> {
  const groups = await aggregate(reader, sets, [axisOf(dimension)], ["lastSeen"]);
  const statement = sql`select "set", key0 from (${groups.sql}) as groups where key0 <> '' order by "lastSeen" desc, key0`;
  const values: string[][] = sets.map(() => []);
  for (const row of await reader.run<AggregateRow>("values", statement, groups.sources))
    values[row.set]?.push(row.key0 as string);
  return values;
}
