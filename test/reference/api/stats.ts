import type { Activity } from "./activity.ts";
import type { ActivitySet } from "./activity-set.ts";
import { listOf } from "./lists.ts";
import { toIso } from "./time.ts";
import { isPresent, unique } from "./values.ts";

/** REPO_USER is repoUser in filters and keys. */
export const fieldName = (dimension: string): string =>
  dimension.toLowerCase().replace(/_(.)/g, (_, letter) => letter.toUpperCase());

export function stats(set: ActivitySet, timeZone = "UTC") {
  const { activities } = set;
  const count = (flag: keyof Activity["flags"]) => activities.filter(({ flags }) => flags[flag]).length;
  return {
    count: activities.length,
    errorCount: count("isError"),
    sensitiveCount: count("isSensitive"),
    blockedCount: count("blocked"),
    violationCount: activities.flatMap((activity) => set.entries(activity, "violations")).length,
    distinct: ({ of }: { of: string }) => distinct(set, fieldName(of)),
    records: summary(activities.map(({ records }) => records)),
    bytes: summary(activities.map(({ bytes }) => bytes)),
    executionTimeMs: summary(
      activities.map(({ executionNanos }) => executionNanos),
      1e6,
    ),
    firstSeen: toIso(activities.at(0)?.time ?? null),
    lastSeen: toIso(activities.at(-1)?.time ?? null),
    value: ({ of }) => metricValue(set, of, timeZone),
  };
}

const QUANTITIES = { RECORDS: "records", BYTES: "bytes", EXECUTION_TIME: "executionTimeMs" };

export function metricValue(set: ActivitySet, metric, timeZone: string): number | null {
  const { measure, distinct, percentile, filter, shift, per } = metric;
  const totals = stats(shift ? set.filter(filter).shift(shift, timeZone) : set.filter(filter));
  let value: number | null;
  if (measure) value = MEASURES[measure](totals);
  else if (distinct) value = totals.distinct({ of: distinct });
  else value = totals[QUANTITIES[percentile.of]].percentile?.(percentile) ?? null;
  const divisor = per ? metricValue(set, per, timeZone) : 1;
  return value === null || !divisor ? null : value / divisor;
}

function distinct(set: ActivitySet, dimension: string): number {
  const list = listOf(dimension);
  const entries = set.activities.flatMap((activity) => (list ? set.entries(activity, list) : activity.values));
  return unique(entries.map((entry) => entry[dimension])).length;
}

function summary(logged: (number | null)[], unit = 1) {
  const values = logged.filter(isPresent).sort((a, b) => a - b);
  if (values.length === 0) return { sum: 0, avg: null, min: null, max: null, percentile: null };
  const sum = values.reduce((total, value) => total + value);
  const percentile = ({ p }: { p: number }) => values[Math.max(1, Math.ceil((p * values.length) / 100)) - 1] / unit;
  return {
    sum: sum / unit,
    avg: sum / values.length / unit,
    min: percentile({ p: 0 }),
    max: percentile({ p: 100 }),
    percentile,
  };
}

const millis = (iso: string | null) => (iso === null ? null : Date.parse(iso));

export const MEASURES: Record<string, (totals: ReturnType<typeof stats>) => number | null> = {
  COUNT: (totals) => totals.count,
  ERROR_COUNT: (totals) => totals.errorCount,
  SENSITIVE_COUNT: (totals) => totals.sensitiveCount,
  BLOCKED_COUNT: (totals) => totals.blockedCount,
  VIOLATION_COUNT: (totals) => totals.violationCount,
  DISTINCT_IDENTITIES: (totals) => totals.distinct({ of: "IDENTITY" }),
  DISTINCT_SESSIONS: (totals) => totals.distinct({ of: "SESSION" }),
  RECORDS_SUM: (totals) => totals.records.sum,
  RECORDS_MAX: (totals) => totals.records.max,
  BYTES_SUM: (totals) => totals.bytes.sum,
  BYTES_MAX: (totals) => totals.bytes.max,
  EXECUTION_TIME_SUM: (totals) => totals.executionTimeMs.sum,
  EXECUTION_TIME_AVG: (totals) => totals.executionTimeMs.avg,
  EXECUTION_TIME_MAX: (totals) => totals.executionTimeMs.max,
  FIRST_SEEN: (totals) => millis(totals.firstSeen),
  LAST_SEEN: (totals) => millis(totals.lastSeen),
};
