import { ApiError } from "../../model/errors.ts";
import { ALL_TIME, earlier, later, overlap, type Span } from "../../model/time.ts";
import { type Interval, shiftBack } from "../time/calendar.ts";
import { DIMENSIONS, type DimensionName } from "../vocabulary/dimensions.ts";
import { and, type Condition, type DimensionTest, not, or, passes, sameEntry } from "./condition.ts";

/** A dimension to group by. The time zone matters only for hourOfDay and dayOfWeek. */
export interface Axis {
  dimension: DimensionName;
  timeZone: string;
}

/** Fixes a dimension at one value, such as the key of a group or of an entity. Null is the group without a value. */
export interface Pin extends Axis {
  value: string | null;
}

/**
 * The root, an entity and a row of a breakdown are each one of these. Sets that differ only in their
 * pins' values and their range have the same shape, and are answered together by one statement.
 */
export interface ActivitySet {
  /** Tests on lists that stand directly in a filter: they choose entries as well as activities. */
  entryTests: DimensionTest[];
  conditions: Condition[];
  pins: Pin[];
  from: bigint | null;
  to: bigint | null;
}

export const EVERYTHING: ActivitySet = { entryTests: [], conditions: [], pins: [], from: null, to: null };

export const axisOf = (dimension: DimensionName, timeZone = "UTC"): Axis => ({ dimension, timeZone });

export function narrow(set: ActivitySet, by: Partial<ActivitySet>): ActivitySet {
  const { from = null, to = null } = by;
  return {
    entryTests: by.entryTests ? [...set.entryTests, ...by.entryTests] : set.entryTests,
    conditions: by.conditions ? [...set.conditions, ...by.conditions] : set.conditions,
    pins: by.pins ? [...set.pins, ...by.pins] : set.pins,
    from: set.from === null || from === null ? (set.from ?? from) : later(set.from, from),
    to: set.to === null || to === null ? (set.to ?? to) : earlier(set.to, to),
  };
}

export const pinnedTo = (dimension: DimensionName, value: string): ActivitySet =>
  narrow(EVERYTHING, { pins: [{ ...axisOf(dimension), value }] });

export const spanOf = ({ from, to }: ActivitySet): Span =>
  overlap(ALL_TIME, { from: from ?? ALL_TIME.from, to: to ?? ALL_TIME.to });

export function shapeOf({ entryTests, conditions, pins }: ActivitySet): string {
  const axes = pins.map(({ dimension, timeZone }) => [dimension, timeZone]);
  return JSON.stringify([entryTests, conditions, axes], (_, value) => (typeof value === "bigint" ? `${value}` : value));
}

/** One filter that covers several sets of one shape, apart from their ranges. Each pin allows the value of any set. */
export function commonFilter(sets: ActivitySet[]): { entryTests: DimensionTest[]; condition: Condition } {
  const [first = EVERYTHING] = sets;
  const entryTests = [...first.entryTests];
  const conditions = [...first.conditions];
  for (const [index, { dimension, timeZone }] of first.pins.entries()) {
    const values = new Set(sets.map(({ pins }) => pins[index]?.value ?? null));
    const test = { dimension, in: [...values].filter((value) => value !== null) };
    if (DIMENSIONS[dimension].isList) entryTests.push(test);
    else conditions.push(values.has(null) ? or(passes(test), not(passes({ dimension }))) : passes(test, timeZone));
  }
  return { entryTests, condition: and(...conditions, ...sameEntry(entryTests)) };
}

/** The whole set, range included, as a condition that only chooses activities. */
export function asCondition(set: ActivitySet): Condition {
  const { condition } = commonFilter([set]);
  return set.from === null && set.to === null ? condition : and(condition, { kind: "time", span: spanOf(set) });
}

export function shifted(set: ActivitySet, by: Interval, timeZone: string): ActivitySet {
  if (set.from === null || set.to === null) {
    const missing = set.from === null ? "from is missing" : 'to is missing. It can be "now"';
    throw new ApiError("BAD_USER_INPUT", `shift needs a range with both from and to, but ${missing}.`);
  }
  return { ...set, from: shiftBack(set.from, by, timeZone), to: shiftBack(set.to, by, timeZone) };
}
