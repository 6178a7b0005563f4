import { type SQL, sql } from "drizzle-orm";
import { ApiError, badInput } from "../../model/errors.ts";
import { allOf, commas, intLiteral } from "../../store/db/sql.ts";
import { type ActivitySet, type Axis, narrow, type Pin } from "../filter/activity-set.ts";
import type { NumberTest } from "../filter/condition.ts";
import { numberPasses } from "../filter/match-sql.ts";
import { type AggregateRow, aggregate, keyColumn } from "../plan/aggregate.ts";
import type { Direction } from "../records/page.ts";
import type { Reader } from "../run/reader.ts";
import { type Figure, type Figures, MEASURES, type MeasureName } from "../vocabulary/measures.ts";

/** A row of a breakdown or a time series. */
export interface Slice {
  set: ActivitySet;
  key: Pin[];
  time: bigint | null;
  figures: Figures;
}

export interface BreakdownOptions {
  by: Axis[];
  /** To have in each slice, which spares reading the same rows again. */
  figures: Figure[];
  having?: { measure: MeasureName; is: NumberTest }[];
  orderBy: MeasureName;
  direction: Direction;
  limit: number | null;
  offset?: number;
}

function firstRows(rows: SQL, order: SQL, offset: number, limit: number, isBatch: boolean): SQL {
  if (!isBatch)
    return sql`select * from ${rows} order by ${order} offset ${intLiteral(offset)} limit ${intLiteral(limit)}`;
  return sql`select * from (select *, row_number() over (partition by "set" order by ${order}) as rank from ${rows}) as ranked
    where rank > ${intLiteral(offset)} and rank <= ${intLiteral(offset + limit)} order by "set", rank`;
}

export async function readBreakdowns(
  reader: Reader,
  sets: ActivitySet[],
  options: BreakdownOptions,
): Promise<Slice[][]> {
  const { by, having = [], orderBy, direction, limit, offset = 0 } = options;
  if (limit !== null && limit < 0) throw badInput("limit", limit, "0 or more");
  if (offset < 0) throw badInput("offset", offset, "0 or more");
  const most = reader.rules.limits.groups;

  const measures = [orderBy, ...having.map(({ measure }) => measure)];
  const groups = await aggregate(reader, sets, by, [
    ...options.figures,
    ...measures.flatMap((name) => MEASURES[name].figures),
  ]);
  const kept = allOf(having.map(({ measure, is }) => numberPasses(MEASURES[measure].value, is)));
  const keyOrder = by.flatMap((_, index) => [sql`${keyColumn(index)} = ''`, keyColumn(index)]);
  const order = commas([sql`${MEASURES[orderBy].value} ${sql.raw(direction)} nulls last`, ...keyOrder]);
  const statement = firstRows(
    sql`(${groups.sql}) as groups where ${kept}`,
    order,
    offset,
    Math.min(limit ?? Infinity, most + 1),
    sets.length > 1,
  );

  const breakdowns: Slice[][] = sets.map(() => []);
  for (const row of await reader.run<AggregateRow>("breakdown", statement, groups.sources)) {
    const key = by.map((axis, index) => ({ ...axis, value: row[`key${index}`] || null }));
    breakdowns[row.set]?.push({
      set: narrow(sets[row.set] as ActivitySet, { pins: key }),
      key,
      time: null,
      figures: row,
    });
  }
  if (breakdowns.some((slices) => slices.length > most)) {
    throw new ApiError(
      "LIMIT_EXCEEDED",
      `There are more than ${most} groups, the limit on groups. Give a smaller limit, or narrow the filter.`,
    );
  }
  return breakdowns;
}
