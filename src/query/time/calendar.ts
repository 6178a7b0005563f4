import { Temporal } from "temporal-polyfill";
import { badInput } from "../../model/errors.ts";
import { DAY, floorTo, HOUR, MILLISECOND, MINUTE, SECOND, type Span } from "../../model/time.ts";

/** A fixed length in nanoseconds, or a number of calendar units. */
export type Interval = { length: bigint } | { unit: "days" | "weeks" | "months"; count: number };

const FIXED_UNITS = { ms: MILLISECOND, s: SECOND, m: MINUTE, h: HOUR };
const CALENDAR_UNITS = { d: "days", w: "weeks", mo: "months" } as const;
const DAYS_IN = { days: 1n, weeks: 7n, months: 30n };
const LONGEST_INTERVAL = 1000n * 366n * DAY;

/** For calendar units this is approximate. */
const lengthOf = (interval: Interval): bigint =>
  "length" in interval ? interval.length : BigInt(interval.count) * DAYS_IN[interval.unit] * DAY;

export function parseInterval(value: unknown): Interval {
  const text = typeof value === "string" || typeof value === "number" ? String(value) : "";
  const [, amount = "0", unit = "ms"] = /^(\d{1,15})(ms|s|m|h|d|w|mo)?$/.exec(text) ?? [];
  const interval: Interval =
    unit in CALENDAR_UNITS
      ? { unit: CALENDAR_UNITS[unit as keyof typeof CALENDAR_UNITS], count: Number(amount) }
      : { length: BigInt(amount) * FIXED_UNITS[unit as keyof typeof FIXED_UNITS] };
  if (lengthOf(interval) > 0n && lengthOf(interval) <= LONGEST_INTERVAL) return interval;
  throw badInput(
    "The interval",
    value,
    'a length such as "30s", "15m", "1h", "1d", "1w" or "1mo", or whole milliseconds, above zero and up to 1,000 years',
  );
}

const ROUND_INTERVALS = "1s 5s 10s 30s 1m 2m 5m 10m 15m 30m 1h 2h 3h 6h 12h 1d 2d 1w 1mo 3mo 12mo 120mo"
  .split(" ")
  .map(parseInterval);

export function roundInterval({ from, to }: Span): Interval {
  return ROUND_INTERVALS.find((interval) => lengthOf(interval) * 200n >= to - from) ?? parseInterval("1200mo");
}

const zoned = (time: bigint, timeZone: string): Temporal.ZonedDateTime => new Temporal.ZonedDateTime(time, timeZone);

export function checkTimeZone(timeZone: string): string {
  try {
    return timeZone === "UTC" ? timeZone : zoned(0n, timeZone).timeZoneId;
  } catch {
    throw badInput("The timeZone", timeZone, 'an IANA name such as "Europe/Paris", or "UTC"');
  }
}

export function shiftBack(time: bigint, interval: Interval, timeZone: string): bigint {
  if ("length" in interval) return time - interval.length;
  const { unit, count } = interval;
  // Days of UTC have one length, and a time series may shift 100,000 buckets.
  if (timeZone === "UTC" && unit !== "months") return time - lengthOf(interval);
  if (unit === "months") {
    // A time in a month's last second moves to the last second of the earlier month, which may have more days.
    const nextSecond = zoned(floorTo(time, SECOND) + SECOND, timeZone);
    if (nextSecond.day === 1 && nextSecond.equals(nextSecond.startOfDay())) {
      const monthEnd = nextSecond.toPlainDate().subtract({ months: count }).toZonedDateTime(timeZone);
      return monthEnd.epochNanoseconds - (nextSecond.epochNanoseconds - time);
    }
  }
  return zoned(time, timeZone).subtract({ [unit]: count }).epochNanoseconds;
}

/** The start of the bucket that holds `from`, and of each later one. It never ends. */
function* bucketStarts(from: bigint, interval: Interval, timeZone: string): Generator<bigint> {
  const start = zoned(from, timeZone);
  if ("length" in interval) {
    const offset = BigInt(start.offsetNanoseconds);
    for (let time = floorTo(from + offset, interval.length) - offset; ; time += interval.length) yield time;
  }
  const { unit, count } = interval;
  const origin = new Temporal.PlainDate(1970, 1, unit === "weeks" ? 5 : 1);
  const days = origin.until(start.toPlainDate()).days;
  const elapsed = { days, weeks: Math.floor(days / 7), months: (start.year - 1970) * 12 + start.month - 1 }[unit];
  for (let units = Math.floor(elapsed / count) * count; ; units += count) {
    yield origin.add({ [unit]: units }).toZonedDateTime(timeZone).epochNanoseconds;
  }
}

/** The whole buckets that touch the span, or null if there are more than `maxBuckets`. */
export function bucketsOver(span: Span, interval: Interval, timeZone: string, maxBuckets: number): Span[] | null {
  if ((span.to - span.from) / lengthOf(interval) > 2n * BigInt(maxBuckets) + 2n) return null;
  const buckets: Span[] = [];
  let from: bigint | undefined;
  for (const to of bucketStarts(span.from, interval, timeZone)) {
    // A zone that crossed the date line has a day of no length.
    if (from !== undefined && from < to) buckets.push({ from, to });
    if (buckets.length > maxBuckets) return null;
    if (to >= span.to) break;
    from = to;
  }
  return buckets;
}

/** The zone's offset at the start of the span, and after each change within it. */
export function offsetsOver(span: Span, timeZone: string): { from: bigint; offset: bigint }[] {
  const offsets = [];
  let at: Temporal.ZonedDateTime | null = zoned(span.from, timeZone);
  do {
    offsets.push({ from: at.epochNanoseconds, offset: BigInt(at.offsetNanoseconds) });
    at = at.getTimeZoneTransition("next");
  } while (at && at.epochNanoseconds < span.to);
  return offsets;
}
