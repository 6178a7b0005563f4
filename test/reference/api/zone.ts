// A wall time is what a zone's clocks show, counted as if it were an instant in UTC.
import { DAY, MINUTE, toMillis } from "./time.ts";

const offsets = new Map<string, bigint>();

export function offsetAt(instant: bigint, timeZone: string): bigint {
  // Offsets change on quarter hours, and asking Intl is slow.
  const key = `${timeZone} ${instant / (15n * MINUTE)}`;
  const offset = offsets.get(key) ?? askIntl(instant, timeZone);
  offsets.set(key, offset);
  return offset;
}

const formats: Record<string, Intl.DateTimeFormat> = {};

function askIntl(instant: bigint, timeZone: string): bigint {
  formats[timeZone] ??= new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  const [, sign, hours = 0, minutes = 0] =
    /GMT(?:([+-])(\d\d):(\d\d))?/.exec(formats[timeZone].format(toMillis(instant))) ?? [];
  return (sign === "-" ? -1n : 1n) * (BigInt(hours) * 60n + BigInt(minutes)) * MINUTE;
}

export const toWall = (instant: bigint, timeZone: string): bigint => instant + offsetAt(instant, timeZone);

/** A wall time that comes twice is the first; one that is skipped is read on the clock from before the change. */
export function fromWall(wall: bigint, timeZone: string): bigint {
  const before = wall - offsetAt(wall - DAY, timeZone);
  const after = wall - offsetAt(wall + DAY, timeZone);
  return [before, after].find((instant) => toWall(instant, timeZone) === wall) ?? before;
}

/** A Date whose UTC fields are the zone's. */
export const wallDate = (instant: bigint, timeZone: string): Date => new Date(toMillis(toWall(instant, timeZone)));
