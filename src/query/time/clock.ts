// Hours and weekdays are worked out from offsets given in the SQL, so that they agree with the
// calendar here whatever time zone data the server has.
import { type SQL, sql } from "drizzle-orm";
import { earlier, HOUR, type Span, WEEK } from "../../model/time.ts";
import { intArray, intLiteral, textArray } from "../../store/db/sql.ts";
import { joinSpans } from "../../store/tables/spans.ts";
import type { DimensionName } from "../vocabulary/dimensions.ts";
import { offsetsOver } from "./calendar.ts";

export interface Clock {
  /** The local hour of the week: 0 starts on Monday at midnight, and 167 is the last. */
  hourOfWeek: SQL;
  /** Every hour of UTC lies within one local hour, so hourly rollups can answer. */
  followsUtcHours: boolean;
}

/** 1970 began on a Thursday. The week added keeps the sum positive. */
const SINCE_MONDAY = 72n * HOUR + WEEK;

export function clockOver(span: Span, timeZone: string): Clock {
  const offsets = offsetsOver(span, timeZone);
  const changes = offsets.slice(1).map(({ from }) => from);
  const shifts = offsets.map(({ offset }) => offset + SINCE_MONDAY);
  const shift = changes.length
    ? sql`${intArray(shifts, "bigint")}[1 + width_bucket("time", ${intArray(changes, "bigint")})]`
    : intLiteral(shifts[0] ?? 0n);
  return {
    hourOfWeek: sql`(("time" + ${shift}) / ${intLiteral(HOUR)} % 168)::int`,
    followsUtcHours: [...shifts, ...changes].every((time) => time % HOUR === 0n),
  };
}

/** A year of days is more than any caller lists, and each hour costs a step. */
const LONGEST_LISTED = 53n * WEEK;

/** The parts of the span that lie in these local hours of the week, unless they are more than `most`. */
export function spansOfHours(hours: number[], span: Span, timeZone: string, most: number): Span[] | undefined {
  if (span.to - span.from > LONGEST_LISTED) return undefined;
  const wanted = new Set(hours);
  const offsets = offsetsOver(span, timeZone);
  const spans: Span[] = [];
  for (const [index, { from: start, offset }] of offsets.entries()) {
    const end = offsets[index + 1]?.from ?? span.to;
    for (let from = start, to = start; from < end; from = to) {
      const hour = (from + offset + SINCE_MONDAY) / HOUR;
      to = earlier(end, (hour + 1n) * HOUR - offset - SINCE_MONDAY);
      if (wanted.has(Number(hour % 168n))) spans.push({ from, to });
    }
  }
  const joined = joinSpans(spans);
  return joined.length <= most ? joined : undefined;
}

/** The dimension's value in each hour of the week. */
export function clockValues(dimension: DimensionName): string[] {
  return Array.from({ length: 168 }, (_, hour) =>
    dimension === "hourOfDay" ? String(hour % 24).padStart(2, "0") : String(Math.floor(hour / 24) + 1),
  );
}

export const clockValue = (dimension: DimensionName, hourOfWeek: SQL): SQL =>
  sql`(${textArray(clockValues(dimension))}[1 + ${hourOfWeek}] collate "C")`;
