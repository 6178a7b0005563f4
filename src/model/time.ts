// Instants are bigint nanoseconds since 1970: a double would round them.

export const MILLISECOND = 1_000_000n;
export const SECOND = 1000n * MILLISECOND;
export const MINUTE = 60n * SECOND;
export const HOUR = 60n * MINUTE;
export const DAY = 24n * HOUR;
export const WEEK = 7n * DAY;

/** From `from`, inclusive, to `to`, exclusive. */
export interface Span {
  from: bigint;
  to: bigint;
}

/** Every activity falls in these years, 1970 to 2200. */
export const ALL_TIME: Span = { from: 0n, to: BigInt(Date.UTC(2201, 0, 1)) * MILLISECOND };

export const earlier = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const later = (a: bigint, b: bigint): bigint => (a > b ? a : b);
export const overlap = (a: Span, b: Span): Span => ({ from: later(a.from, b.from), to: earlier(a.to, b.to) });
export const isEmpty = (span: Span): boolean => span.from >= span.to;
export const floorTo = (time: bigint, step: bigint): bigint => time - (((time % step) + step) % step);
export const ceilTo = (time: bigint, step: bigint): bigint => floorTo(time + step - 1n, step);
export const toMilliseconds = (time: bigint): number => Number(floorTo(time, MILLISECOND) / MILLISECOND);
export const currentInstant = (): bigint => BigInt(Date.now()) * MILLISECOND;
export const formatInstant = (time: bigint): string => new Date(toMilliseconds(time)).toISOString();

// RFC 3339 and Go's own format differ only in their separators and in Go's tail (" UTC m=+0.0042").
const TIMESTAMP =
  /^(\d{4}-\d\d-\d\d)[Tt ]([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.(\d+))? ?(?:[Zz]|([+-])([01]\d|2[0-3]):?([0-5]\d))(?: .*)?$/;

// The last date is cached, because neighbouring records share it and checking a date is slow.
let lastDate = { text: "", seconds: Number.NaN };

function secondsAtMidnight(text: string): number {
  if (text !== lastDate.text) {
    const date = new Date(`${text}T00:00:00Z`);
    lastDate = { text, seconds: date.getUTCDate() === Number(text.slice(8)) ? date.getTime() / 1000 : Number.NaN };
  }
  return lastDate.seconds;
}

export function parseTimestamp(text: string): bigint | null {
  const match = TIMESTAMP.exec(text);
  if (!match) return null;
  const [, date = "", hour, minute, second, fraction = "", sign, offsetHour = 0, offsetMinute = 0] = match;
  const offset = (Number(offsetHour) * 60 + Number(offsetMinute)) * (sign === "-" ? -60 : 60);
  const seconds = secondsAtMidnight(date) + Number(hour) * 3600 + Number(minute) * 60 + Number(second) - offset;
  if (Number.isNaN(seconds)) return null;
  return BigInt(seconds) * SECOND + BigInt(Number(fraction.padEnd(9, "0").slice(0, 9)));
}

/** Reads a decimal such as "1688615562858413348" or "1.6886e18" digit for digit, times 10^`scale`. */
export function parseDecimal(text: string, scale = 0): bigint | null {
  const match = /^(-?\d{1,40})(?:\.(\d{1,40}))?(?:[eE]([+-]?\d{1,2}))?$/.exec(text);
  if (!match) return null;
  const [, whole = "", fraction = "", exponent = 0] = match;
  const shift = Number(exponent) + scale - fraction.length;
  const digits = BigInt(whole + fraction);
  return shift < 0 ? digits / 10n ** BigInt(-shift) : digits * 10n ** BigInt(shift);
}

const NANOS_PER_GO_UNIT: Record<string, number> = {
  ns: 1,
  us: 1e3,
  µs: 1e3,
  μs: 1e3,
  ms: 1e6,
  s: 1e9,
  m: 6e10,
  h: 36e11,
};
const GO_DURATION_PART = /(\d+(?:\.\d*)?|\.\d+)(ns|us|µs|μs|ms|s|m|h)/y;

/** "1h2m3.5s" in nanoseconds. */
export function parseGoDuration(text: string): number | null {
  if (text === "0") return 0;
  let nanos = 0;
  GO_DURATION_PART.lastIndex = text.startsWith("-") ? 1 : 0;
  do {
    const [, amount, unit = ""] = GO_DURATION_PART.exec(text) ?? [];
    if (amount === undefined) return null;
    nanos += Math.round(Number(amount) * (NANOS_PER_GO_UNIT[unit] ?? 0));
  } while (GO_DURATION_PART.lastIndex < text.length);
  return text.startsWith("-") ? -nanos : nanos;
}
