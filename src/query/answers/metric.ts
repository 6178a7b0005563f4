import { ApiError } from "../../model/errors.ts";
import type { ActivitySet } from "../filter/activity-set.ts";
import type { NumberTest } from "../filter/condition.ts";
import { type Filter, readFilter } from "../filter/filter.ts";
import type { Interval } from "../time/calendar.ts";
import type { DimensionName } from "../vocabulary/dimensions.ts";
import { checkCountable, checkPercent, type MeasureName, type NumberColumn } from "../vocabulary/measures.ts";
import type { Rules } from "../vocabulary/rules.ts";

interface Percentile {
  of: NumberColumn;
  p: number;
}

/** A Metric as the API receives it. */
export interface MetricInput {
  measure?: MeasureName | null;
  distinct?: DimensionName | null;
  percentile?: Percentile | null;
  filter?: Filter | null;
  shift?: Interval | null;
  per?: MetricInput | null;
}

export interface HavingInput {
  measure?: MeasureName | null;
  metric?: MetricInput | null;
  is: NumberTest;
}

/** One number about a set of activities. */
export type Metric = ({ measure: MeasureName } | { distinct: DimensionName } | { percentile: Percentile }) & {
  filter?: ActivitySet;
  shift?: { by: Interval; timeZone: string };
  /** The divisor. It has a filter and a shift of its own, and does not inherit these. */
  per?: Metric;
};

/** A condition on a group or a bucket. */
export type Having = Metric & { is: NumberTest };

/** Each `per` inside another counts as one level. */
const MAX_PER_DEPTH = 4;

/** Metrics with the same key have the same value. */
export const keyOf = (metric: Partial<Metric>): string =>
  JSON.stringify(metric, (_, value) => (typeof value === "bigint" ? `${value}` : value));

function requireOneOf(subject: string, fields: Record<string, unknown>): void {
  const given = Object.keys(fields).filter((name) => fields[name]);
  if (given.length === 1) return;
  const found = given.length === 0 ? "none" : given.join(" and ");
  throw new ApiError(
    "BAD_USER_INPUT",
    `${subject} needs exactly one of ${Object.keys(fields).join(", ")}, but was given ${found}.`,
  );
}

function readNumber({ measure, distinct, percentile }: MetricInput, rules: Rules): Metric {
  requireOneOf("A metric", { measure, distinct, percentile });
  if (percentile) return { percentile: { of: percentile.of, p: checkPercent(percentile.p) } };
  return distinct ? { distinct: checkCountable(rules, distinct) } : { measure: measure as MeasureName };
}

/** Checks a metric against what the caller may ask. `timeZone` is the one by whose calendar it shifts. */
export function readMetric(input: MetricInput, rules: Rules, timeZone: string): Metric {
  let depth = 0;
  for (let divisor = input.per; divisor; divisor = divisor.per) depth++;
  if (depth > MAX_PER_DEPTH)
    throw new ApiError("LIMIT_EXCEEDED", `A metric nests per ${depth} levels deep; the limit is ${MAX_PER_DEPTH}.`);
  return {
    ...readNumber(input, rules),
    filter: input.filter ? readFilter(input.filter, rules) : undefined,
    shift: input.shift ? { by: input.shift, timeZone } : undefined,
    per: input.per ? readMetric(input.per, rules, timeZone) : undefined,
  };
}

export function readHaving({ measure, metric, is }: HavingInput, rules: Rules, timeZone: string): Having {
  requireOneOf("A condition of having", { measure, metric });
  return { ...readMetric(metric ?? { measure }, rules, timeZone), is };
}
