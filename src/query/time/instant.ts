// Reads every form in which a user may give an instant.
import { Temporal } from "temporal-polyfill";
import { badInput } from "../../model/errors.ts";
import { MILLISECOND, parseDecimal, parseTimestamp } from "../../model/time.ts";
import { checkTimeZone } from "./calendar.ts";

const UNITS = { s: "second", m: "minute", h: "hour", d: "day", w: "week", mo: "month", y: "year" } as const;
type Unit = (typeof UNITS)[keyof typeof UNITS];

const RELATIVE = /^now(?:(?:[+-]\d{1,12}|\/)(?:mo|[smhdwy])){0,8}$/;
const STEP = /([+-]\d+|\/)(mo|[smhdwy])/g;
const LOCAL_TIME = /^\d{4}-\d\d-\d\d(?:[Tt ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)?$/;
const EPOCH_SECONDS = /^\d{10}(?:\.\d+)?$/;
const YEAR_10000 = BigInt(Date.UTC(10_000, 0, 1)) * MILLISECOND;

function roundDown(time: Temporal.ZonedDateTime, unit: Unit): Temporal.ZonedDateTime {
  if (unit === "second" || unit === "minute" || unit === "hour")
    return time.round({ smallestUnit: unit, roundingMode: "floor" });
  const dayInUnit = { day: 1, week: time.dayOfWeek, month: time.day, year: time.dayOfYear }[unit];
  return time
    .toPlainDate()
    .subtract({ days: dayInUnit - 1 })
    .toZonedDateTime(time.timeZoneId);
}

function readRelative(text: string, now: bigint, timeZone: string): bigint {
  let time = new Temporal.ZonedDateTime(now, timeZone);
  for (const [, step, letters] of text.matchAll(STEP)) {
    const unit = UNITS[letters as keyof typeof UNITS];
    time = step === "/" ? roundDown(time, unit) : time.add({ [`${unit}s`]: Number(step) });
  }
  return time.epochNanoseconds;
}

/** "20260401" becomes "2026-04-01". Any other text stays as it is. */
function withDateSeparators(text: string): string {
  const date = text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  return parseTimestamp(`${date}T00:00:00Z`) === null ? text : date;
}

function readInZone(given: string, now: bigint, timeZone: string): bigint | null {
  const text = withDateSeparators(given);
  try {
    if (RELATIVE.test(text)) return readRelative(text, now, timeZone);
    if (LOCAL_TIME.test(text)) return Temporal.PlainDateTime.from(text).toZonedDateTime(timeZone).epochNanoseconds;
  } catch (error) {
    // The date does not exist, or is too far away.
    if (error instanceof RangeError) return null;
    throw error;
  }
  return parseDecimal(text, EPOCH_SECONDS.test(text) ? 9 : 6) ?? parseTimestamp(text);
}

export function parseInstant(value: unknown, now: bigint): bigint {
  const given = typeof value === "string" || typeof value === "number" ? String(value) : "";
  const [, text = given, timeZone = "UTC"] = /^([^[]*)\[([^\]]*)\]$/.exec(given) ?? [];
  const instant = readInZone(text, now, checkTimeZone(timeZone));
  if (instant !== null && instant > -YEAR_10000 && instant < YEAR_10000) return instant;
  throw badInput(
    "The time",
    value,
    'RFC 3339 ("2026-10-15T08:30:00Z"), a date ("2026-10-15" or "2026-10-15[Europe/Paris]"), epoch seconds or milliseconds, "now", "now-7d" or "now/d" (s, m, h, d, w, mo, y)',
  );
}

/** Whether this is a date, a local time or a rounding to days that names no zone, and so is read in UTC. */
export function defaultsToUtc(value: string | number): boolean {
  const text = withDateSeparators(String(value));
  return LOCAL_TIME.test(text) || (RELATIVE.test(text) && /\/(?:mo|[dwy])/.test(text));
}
