// Instants and durations are nanoseconds.

export const MILLISECOND = 1_000_000n;
export const SECOND = 1000n * MILLISECOND;
export const MINUTE = 60n * SECOND;
export const HOUR = 60n * MINUTE;
export const DAY = 24n * HOUR;

export const toMillis = (instant: bigint): number => Number(instant / MILLISECOND);

export const toIso = (instant: bigint | null): string | null =>
  instant === null ? null : new Date(toMillis(instant)).toISOString();

/** Reads Go's format and RFC 3339. */
export function readTime(value: unknown): bigint | null {
  const match = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:\.(\d{1,9})\d*)? ?(Z|[+-]\d\d:?\d\d)/.exec(
    String(value).toUpperCase(),
  );
  if (!match) return null;
  const [, date, clock, fraction = "", offset] = match;
  const millis = Date.parse(`${date}T${clock}${offset.replace(/(\d\d)(\d\d)/, "$1:$2")}`);
  return BigInt(millis) * MILLISECOND + BigInt(fraction.padEnd(9, "0"));
}

const DURATION_UNITS = { ns: 1, µs: 1e3, ms: 1e6, s: 1e9, m: 60e9, h: 3600e9 };

export function readGoDuration(value: unknown): number | null {
  const parts = [...String(value).matchAll(/([\d.]+)(ns|µs|ms|s|m|h)/g)];
  if (parts.length === 0) return null;
  return parts.reduce((sum, [, amount, unit]) => sum + Math.round(Number(amount) * DURATION_UNITS[unit]), 0);
}
