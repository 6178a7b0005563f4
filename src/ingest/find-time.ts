import { epochNanos, timestamp } from "../model/values.ts";

const TEXT_TIME = String.raw`(\d{4}-\d\d-\d\d[T ][\d:.]+ ?(?:Z|[+-]\d\d:?\d\d))`;
const BETWEEN = String.raw`(?:[\\"']|u0022){0,64}\s*[:=]\s*(?:[\\"']|u0022){0,64}`;
const ACTIVITY_TIME = new RegExp(`activityTime${BETWEEN}${TEXT_TIME}`);
const ACTIVITY_NANOS = new RegExp(String.raw`activityTimeNanos${BETWEEN}(\d{19})\b`);
const OTHER_TIME = new RegExp(`(?:^|["@]time(?:stamp)?${BETWEEN})${TEXT_TIME}`);
const SERVER_TIME = /^(\d{4}-\d\d-\d\d [\d:.]+) (?:UTC|GMT)\b/;

/** The time that a broken record still shows, under any amount of quoting. */
export function findTime(text: string): bigint | null {
  return (
    timestamp(ACTIVITY_TIME.exec(text)?.[1]) ??
    epochNanos(ACTIVITY_NANOS.exec(text)?.[1]) ??
    timestamp(OTHER_TIME.exec(text)?.[1]) ??
    timestamp(`${SERVER_TIME.exec(text)?.[1]}Z`)
  );
}
