import { type SQL, sql } from "drizzle-orm";
import { ApiError, badInput } from "../../model/errors.ts";
import { commas, intLiteral } from "../../store/db/sql.ts";
import { type ActivitySet, type Axis, narrow, type Pin } from "../filter/activity-set.ts";
import { type AggregateRow, keyColumn } from "../plan/aggregate.ts";
import type { Direction } from "../records/page.ts";
import type { Reader } from "../run/reader.ts";
import type { DimensionName } from "../vocabulary/dimensions.ts";
import type { Figure, Figures, MeasureName } from "../vocabulary/measures.ts";
import type { Having, Metric } from "./metric.ts";
import { type MetricRow, type MetricValues, metricColumn, metricValuesReader, selectMetrics } from "./metric-sql.ts";
import { othersOf } from "./others.ts";
import { readStats } from "./stats.ts";

/** A row of a breakdown or a time series. */
export interface Slice {
  set: ActivitySet;
  key: Pin[];
  time: bigint | null;
  figures: Figures;
  /** The metrics by which it was ranked or kept, so that showing them costs no second statement. */
  metricValues?: MetricValues;
  /** It holds the activities that are in no group listed. */
  isOthers?: boolean;
}

export interface BreakdownOptions {
  by: Axis[];
  /** These are read along with the groups, so that each slice's own stats cost no second statement. */
  figures: Figure[];
  having?: Having[];
  orderBy: MeasureName;
  /** Takes the place of `orderBy`. */
  rankBy?: Metric;
  direction: Direction;
  limit: number | null;
  offset?: number;
  others?: boolean;
}

/** For one field. Each costs statements of its own. */
const MAX_ROWS_OF_OTHERS = 1000;

const MANY_VALUED: DimensionName[] = ["dataset", "field", "fingerprint", "session", "contextUser"];

export const hasManyGroups = (by: Axis[]): boolean => by.some(({ dimension }) => MANY_VALUED.includes(dimension));

/** How ties are ordered. A key of '' stands for null, which comes last. */
export const keyOrderOf = (by: Axis[]): SQL[] =>
  by.flatMap((_, index) => [sql`${keyColumn(index)} = ''`, keyColumn(index)]);

export const keyOfRow = (by: Axis[], row: AggregateRow): Pin[] =>
  by.map((axis, index) => ({ ...axis, value: row[`key${index}`] || null }));

/** The rows from `offset` to `offset + limit`, counted within each set. */
function firstRows(rows: SQL, [rank, ...ties]: SQL[], offset: number, limit: number, hasSeveralSets: boolean): SQL {
  const order = commas([rank as SQL, ...ties]);
  if (!hasSeveralSets) {
    // Ranking comes first, so that only the leading groups have their names looked up.
    const leading = sql`select * from ${rows} order by ${rank} fetch first ${intLiteral(offset + limit)} rows with ties`;
    return sql`select * from (${leading}) as leading_groups order by ${order} offset ${intLiteral(offset)} limit ${intLiteral(limit)}`;
  }
  return sql`select * from (select *, row_number() over (partition by "set" order by ${order}) as rank from ${rows}) as ranked
    where rank > ${intLiteral(offset)} and rank <= ${intLiteral(offset + limit)} order by "set", rank`;
}

async function readGroups(reader: Reader, sets: ActivitySet[], options: BreakdownOptions): Promise<Slice[][]> {
  const { by, figures, having = [], orderBy, rankBy = { measure: orderBy }, direction, limit, offset = 0 } = options;
  if (limit !== null && limit < 0) throw badInput("limit", limit, "0 or more");
  if (offset < 0) throw badInput("offset", offset, "0 or more");
  const maxGroups = reader.rules.limits.groups;

  const question = { by, figures, metrics: [rankBy], having };
  const groups = await selectMetrics(reader, sets, question);
  const statement = firstRows(
    sql`(${groups.sql}) as groups`,
    [sql`${metricColumn(0)} ${sql.raw(direction)} nulls last`, ...keyOrderOf(by)],
    offset,
    Math.min(limit ?? Infinity, maxGroups + 1),
    sets.length > 1,
  );

  const metricValuesOf = metricValuesReader(question);
  const breakdowns: Slice[][] = sets.map(() => []);
  for (const row of await reader.run<MetricRow>("breakdown", statement, groups.sources)) {
    const key = keyOfRow(by, row);
    breakdowns[row.set]?.push({
      set: narrow(sets[row.set] as ActivitySet, { pins: key }),
      key,
      time: null,
      figures: row,
      metricValues: metricValuesOf(row),
    });
  }
  if (breakdowns.some((slices) => slices.length > maxGroups)) {
    throw new ApiError(
      "LIMIT_EXCEEDED",
      `There are more than ${maxGroups} groups, the limit on groups. Give a smaller limit, or narrow the filter.`,
    );
  }
  return breakdowns;
}

/** A histogram of every group can have nearly as many bins as there are records. So only those listed get one. */
async function readGroupsThenHistograms(
  reader: Reader,
  sets: ActivitySet[],
  options: BreakdownOptions,
): Promise<Slice[][]> {
  const { by, figures, limit } = options;
  const listsFew = limit !== null && hasManyGroups(by);
  const histograms = figures.filter((figure) => listsFew && figure.startsWith("histogram:"));
  const breakdowns = await readGroups(reader, sets, {
    ...options,
    figures: figures.filter((figure) => !histograms.includes(figure)),
  });
  const slices = breakdowns.flat();
  const later = await readStats(
    reader,
    slices.map(({ set }) => set),
    histograms,
  );
  for (const [index, { figures }] of slices.entries()) {
    for (const histogram of histograms) Object.assign(figures, { [histogram]: later[index]?.[histogram] });
  }
  return breakdowns;
}

/** The breakdown of each of several sets of one shape. */
export async function readBreakdowns(
  reader: Reader,
  sets: ActivitySet[],
  options: BreakdownOptions,
): Promise<Slice[][]> {
  if (options.others && sets.length > MAX_ROWS_OF_OTHERS) {
    throw new ApiError(
      "LIMIT_EXCEEDED",
      `others is asked for inside ${sets.length} rows; the limit is ${MAX_ROWS_OF_OTHERS}. Make the outer list shorter.`,
    );
  }
  const breakdowns = await readGroupsThenHistograms(reader, sets, options);
  if (!options.others) return breakdowns;
  // Each set lists different groups, so the sets of others differ in shape and are read one by one.
  return Promise.all(
    breakdowns.map(async (slices, index) => {
      const set = othersOf(
        sets[index] as ActivitySet,
        slices.map(({ key }) => key),
      );
      const [figures = {}] = await readStats(reader, [set], options.figures);
      return [...slices, { set, key: [], time: null, figures, isOthers: true }];
    }),
  );
}
