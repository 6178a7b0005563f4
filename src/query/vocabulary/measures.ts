import { type SQL, sql } from "drizzle-orm";
import { MILLISECOND } from "../../model/time.ts";
import { intLiteral } from "../../store/db/sql.ts";
import type { NumberColumn } from "../../store/tables/activities.ts";
import { valueOfBin } from "../../store/tables/histogram.ts";
import type { TotalName } from "../../store/tables/rollup-declarations.ts";
import type { DimensionName } from "./dimensions.ts";

export type { NumberColumn };

/** An activity's numbers, by their names in the API. */
export const NUMBER_FIELDS = { records: "records", bytes: "bytes", executionTimeMs: "executionNanos" } as const;
export type NumberField = keyof typeof NUMBER_FIELDS;

/** What a stored number is divided by to give the API's. */
export const scaleOf = (column: NumberColumn): number => (column === "executionNanos" ? 1e6 : 1);

/** One column of an aggregate. A question computes only those that it needs. */
export type Figure = TotalName | `distinct:${DimensionName}` | `histogram:${NumberColumn}`;

/** A figure that is missing was not asked for, and one that is null had no activities to go by. */
export type Figures = {
  [Name in TotalName | `distinct:${DimensionName}`]?: (Name extends `${string}Seen` ? string : number) | null;
} & {
  [Name in `histogram:${NumberColumn}`]?: [bin: number, count: number][] | null;
};

export const figureColumn = (figure: Figure): SQL => sql.raw(`"${figure}"`);

/** Something to rank or keep groups by. */
export interface Measure {
  description: string;
  figures: Figure[];
  value: SQL;
}

function measure(description: string, figure: Figure, value: (column: SQL) => SQL = (column) => column): Measure {
  return { description, figures: [figure], value: value(figureColumn(figure)) };
}

const orZero = (column: SQL): SQL => sql`coalesce(${column}, 0)`;
const inMilliseconds = (nanos: SQL): SQL => sql`${nanos} / ${intLiteral(MILLISECOND)}`;

export const MEASURES = {
  COUNT: measure("The number of activities.", "count"),
  ERROR_COUNT: measure("Activities that the database answered with an error.", "errorCount"),
  SENSITIVE_COUNT: measure("Activities that touched sensitive data.", "sensitiveCount"),
  BLOCKED_COUNT: measure("Activities that the sidecar stopped.", "blockedCount"),
  VIOLATION_COUNT: measure("Entries of policyViolations.", "violationCount"),
  DISTINCT_IDENTITIES: measure("How many different identities.", "distinct:identity", orZero),
  DISTINCT_SESSIONS: measure("How many different sessions.", "distinct:session", orZero),
  RECORDS_SUM: measure("Records returned or changed, in all.", "recordsSum", orZero),
  RECORDS_MAX: measure("The most records in one activity.", "recordsMax"),
  BYTES_SUM: measure("Bytes returned, in all.", "bytesSum", orZero),
  BYTES_MAX: measure("The most bytes in one activity.", "bytesMax"),
  EXECUTION_TIME_SUM: measure("Execution time in all, in milliseconds.", "executionNanosSum", (sum) =>
    inMilliseconds(orZero(sum)),
  ),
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

/** The nearest-rank value, to within its bin. */
export function percentileOf(figures: Figures, column: NumberColumn, percent: number): number | null {
  const bins = figures[`histogram:${column}`]?.toSorted(([a], [b]) => a - b) ?? [];
  const total = bins.reduce((sum, [, count]) => sum + count, 0);
  // The slack keeps a rank such as 99.9% of 1,000 from being rounded up past 999.
  let rank = Math.max(1, Math.ceil(((percent * total) / 100) * (1 - 1e-15)));
  for (const [bin, count] of bins) {
    rank -= count;
    if (rank > 0) continue;
    const [min, max] = [figures[`${column}Min`] ?? -Infinity, figures[`${column}Max`] ?? Infinity];
    if (percent === 0 || percent === 100) return percent === 0 ? min : max;
    return Math.min(max, Math.max(min, valueOfBin(bin)));
  }
  return null;
}
