import { DAY, HOUR, MILLISECOND, MINUTE, SECOND } from "./time.ts";
import { fromWall, offsetAt, toWall, wallDate } from "./zone.ts";

export type Interval = string | number;

const FIXED_UNITS = { ms: MILLISECOND, s: SECOND, m: MINUTE, h: HOUR };
const FIRST_MONDAY = 4n * DAY;

function read(interval: Interval): { count: bigint; unit: string } {
  const [, count, unit] = /^(\d+)(.*)$/.exec(String(interval)) ?? [];
  return { count: BigInt(count), unit: unit || "ms" };
}

const utc = (year: number, month: number, day: number): bigint => BigInt(Date.UTC(year, month, day)) * MILLISECOND;

/** The buckets that overlap the range, whole. */
export function buckets(from: bigint, to: bigint, interval: Interval, timeZone: string) {
  const edge = bucketEdges(from, interval, timeZone);
  const result: { from: bigint; to: bigint }[] = [];
  for (let n = 0n; from < to && edge(n) < to; n++) result.push({ from: edge(n), to: edge(n + 1n) });
  return result;
}

/** Gives the start of the nth bucket after the one that holds `from`. */
function bucketEdges(from: bigint, interval: Interval, timeZone: string): (n: bigint) => bigint {
  const { count, unit } = read(interval);
  const wall = toWall(from, timeZone);
  if (unit in FIXED_UNITS) {
    const length = count * FIXED_UNITS[unit];
    return (n) => (wall / length + n) * length - offsetAt(from, timeZone);
  }
  if (unit === "mo") {
    const date = wallDate(from, timeZone);
    const months = BigInt((date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth());
    return (n) => fromWall(utc(1970, Number((months / count + n) * count), 1), timeZone);
  }
  const [origin, length] = unit === "w" ? [FIRST_MONDAY, count * 7n * DAY] : [0n, count * DAY];
  return (n) => fromWall(origin + ((wall - origin) / length + n) * length, timeZone);
}

export function shiftBack(instant: bigint, interval: Interval, timeZone: string): bigint {
  const { count, unit } = read(interval);
  if (unit in FIXED_UNITS) return instant - count * FIXED_UNITS[unit];
  const wall = toWall(instant, timeZone);
  if (unit !== "mo") return fromWall(wall - count * (unit === "w" ? 7n : 1n) * DAY, timeZone);
  const date = wallDate(instant, timeZone);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() - Number(count)];
  const lastDay = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
  const isLastSecond = new Date(date.getTime() + 1000).getUTCMonth() !== date.getUTCMonth();
  const day = isLastSecond ? lastDay : Math.min(date.getUTCDate(), lastDay);
  return fromWall(utc(year, month, day) + (wall % DAY), timeZone);
}
