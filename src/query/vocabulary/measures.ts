import { type SQL, sql } from "drizzle-orm";
import { badInput } from "../../model/errors.ts";
import { MILLISECOND } from "../../model/time.ts";
import { intLiteral } from "../../store/db/sql.ts";
import type { NumberColumn } from "../../store/tables/activities.ts";
import { valueOfBin, valueOfBinSql } from "../../store/tables/histogram.ts";
import type { TotalName } from "../../store/tables/totals.ts";
import { checkDimension, DIMENSIONS, type DimensionName } from "./dimensions.ts";
import type { Rules } from "./rules.ts";

export type { NumberColumn };

/** An activity's numbers, by their names in the API. */
export const NUMBER_FIELDS = { records: "records", bytes: "bytes", executionTimeMs: "executionNanos" } as const;
export type NumberField = keyof typeof NUMBER_FIELDS;

/** A stored number is divided by this to give it in the API's unit. */
export const scaleOf = (column: NumberColumn): number => (column === "executionNanos" ? 1e6 : 1);

/** One column of an aggregate. A question computes only those that it needs. */
export type Figure = TotalName | `distinct:${DimensionName}` | `histogram:${NumberColumn}`;

/** A figure that is missing was not asked for, and one that is null has no activities to be computed from. */
export type Figures = {
  [Name in TotalName | `distinct:${DimensionName}`]?: (Name extends `${string}Seen` ? string : number) | null;
} & {
  [Name in `histogram:${NumberColumn}`]?: [bin: number, count: number][] | null;
};

export const figureColumn = (figure: Figure): SQL => sql.raw(`"${figure}"`);

/** How SQL works out one number from the figures of a group. */
export interface Formula {
  figures: Figure[];
  value: SQL;
  /** Over no activities, a count or a sum is zero. Any other number is null. */
  isZeroWhenEmpty?: boolean;
}

/** A formula that the API offers by name. */
export interface Measure extends Formula {
  description: string;
}

function measure(description: string, figure: Figure, value: (column: SQL) => SQL = (column) => column): Measure {
  return { description, figures: [figure], value: value(figureColumn(figure)) };
}

const total: typeof measure = (...declaration) => ({ ...measure(...declaration), isZeroWhenEmpty: true });

const inMilliseconds = (nanos: SQL): SQL => sql`${nanos} / ${intLiteral(MILLISECOND)}`;

export const MEASURES = {
  COUNT: total("The number of activities.", "count"),
  ERROR_COUNT: total("Activities that the database answered with an error.", "errorCount"),
  SENSITIVE_COUNT: total("Activities that touched sensitive data.", "sensitiveCount"),
  BLOCKED_COUNT: total("Activities that the sidecar stopped.", "blockedCount"),
  VIOLATION_COUNT: total("Entries of policyViolations.", "violationCount"),
  DISTINCT_IDENTITIES: total("How many different identities.", "distinct:identity"),
  DISTINCT_SESSIONS: total("How many different sessions.", "distinct:session"),
  RECORDS_SUM: total("Records returned or changed, in all.", "recordsSum"),
  RECORDS_MAX: measure("The most records in one activity.", "recordsMax"),
  BYTES_SUM: total("Bytes returned, in all.", "bytesSum"),
  BYTES_MAX: measure("The most bytes in one activity.", "bytesMax"),
  EXECUTION_TIME_SUM: total("Execution time in all, in milliseconds.", "executionNanosSum", inMilliseconds),
  EXECUTION_TIME_AVG: {
    description: "The mean execution time, in milliseconds.",
    figures: ["executionNanosSum", "executionNanosCount"],
    value: inMilliseconds(sql`"executionNanosSum" / nullif("executionNanosCount", 0)`),
  },
  EXECUTION_TIME_MAX: measure("The longest execution time, in milliseconds.", "executionNanosMax", inMilliseconds),
  FIRST_SEEN: measure("The time of the first activity, in epoch milliseconds.", "firstSeen", inMilliseconds),
  LAST_SEEN: measure("The time of the last activity, in epoch milliseconds.", "lastSeen", inMilliseconds),
} satisfies Record<string, Measure>;

export type MeasureName = keyof typeof MEASURES;

export function checkCountable(rules: Rules, dimension: DimensionName): DimensionName {
  checkDimension(rules, dimension);
  if (DIMENSIONS[dimension].source !== "clock") return dimension;
  const name = dimension === "hourOfDay" ? "HOUR_OF_DAY" : "DAY_OF_WEEK";
  throw badInput("The dimension to count", name, "one that does not depend on a time zone");
}

export function distinctFormula(dimension: DimensionName): Formula {
  const figure: Figure = `distinct:${dimension}`;
  return { figures: [figure], value: figureColumn(figure), isZeroWhenEmpty: true };
}

export function checkPercent(percent: number): number {
  if (percent >= 0 && percent <= 100) return percent;
  throw badInput("p", percent, "from 0 to 100");
}

/** This keeps a rank such as 99.9% of 1,000 from being rounded up past 999. */
const RANK_SLACK = 1 - 1e-15;

/** What `percentileOf` gives, as SQL, for ranking and filtering. */
export function percentileFormula(column: NumberColumn, percent: number): Formula {
  const figures: [Figure, Figure, Figure] = [`histogram:${column}`, `${column}Min`, `${column}Max`];
  const [histogram, min, max] = figures.map(figureColumn);
  const scale = intLiteral(scaleOf(column));
  if (percent === 0 || percent === 100)
    return { figures: figures.slice(1), value: sql`${percent === 0 ? min : max} / ${scale}` };
  const bins = sql`select ${histogram}[i][1] as bin, sum(${histogram}[i][2]) over (order by ${histogram}[i][1]) as reached,
    sum(${histogram}[i][2]) over () as size from generate_subscripts(${histogram}, 1) as i`;
  const value = sql`(select least(${max}, greatest(${min}, ${valueOfBinSql(sql`bin`)})) from (${bins}) as bins
    where reached >= ${percent}::float8 * size / 100 * ${RANK_SLACK}::float8 order by bin limit 1)`;
  return { figures, value: sql`${value} / ${scale}` };
}

/** The nearest-rank value, to within its bin. */
export function percentileOf(figures: Figures, column: NumberColumn, percent: number): number | null {
  const bins = figures[`histogram:${column}`]?.toSorted(([a], [b]) => a - b) ?? [];
  const size = bins.reduce((sum, [, count]) => sum + count, 0);
  let rank = Math.max(1, Math.ceil(((percent * size) / 100) * RANK_SLACK));
  for (const [bin, count] of bins) {
    rank -= count;
    if (rank > 0) continue;
    const [min, max] = [figures[`${column}Min`] ?? -Infinity, figures[`${column}Max`] ?? Infinity];
    if (percent === 0 || percent === 100) return percent === 0 ? min : max;
    return Math.min(max, Math.max(min, valueOfBin(bin)));
  }
  return null;
}
