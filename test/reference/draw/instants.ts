import fc from "fast-check";
import { readDateTime } from "../api/date-time.ts";
import { DAY, HOUR, MILLISECOND, MINUTE, SECOND, toIso } from "../api/time.ts";
import { oneOf, upTo, weighted } from "./draw.ts";

/** Nine days that hold a month's end and daylight-saving changes. Most activities fall near `busy`. */
export interface Season {
  start: bigint;
  busy: bigint[];
}

const DAYS = 9;

const season = (start: string, ...busy: string[]): Season => ({
  start: readDateTime(start),
  busy: busy.map(readDateTime),
});

export const SPRING = season(
  "2026-03-28",
  "2026-03-28T22:00:00Z",
  "2026-03-29T01:00:00Z",
  "2026-04-01",
  "2026-04-04T15:00:00Z",
);
export const AUTUMN = season("2026-10-24", "2026-10-25T01:00:00Z", "2026-10-28", "2026-11-01", "2026-11-01T06:00:00Z");

const pastTheHour = weighted(
  [3, oneOf([0n, 1n, -1n, MILLISECOND, -MILLISECOND, 15n * MINUTE, 30n * MINUTE])],
  [3, upTo(3_599_999).map((millis) => BigInt(millis) * MILLISECOND)],
  [1, upTo(999_999_999).map(BigInt)],
);

export function instant({ start, busy }: Season): fc.Arbitrary<bigint> {
  const hour = weighted(
    [3, fc.tuple(oneOf(busy), upTo(6)).map(([middle, hours]) => middle + BigInt(hours - 3) * HOUR)],
    [1, upTo(DAYS).map((days) => start + BigInt(days) * DAY)],
    [2, upTo(DAYS * 24).map((hours) => start + BigInt(hours) * HOUR)],
  );
  return fc.tuple(hour, pastTheHour).map(([whole, rest]) => whole + rest);
}

function clock(time: bigint): string {
  const fraction = `.${String(time % SECOND).padStart(9, "0")}`.replace(/\.?0*$/, "");
  return `${toIso(time)?.slice(0, 19)}${fraction}`;
}

export const rfc3339 = (time: bigint): string => `${clock(time)}Z`;

export const goTime = (time: bigint): string => `${clock(time).replace("T", " ")} +0000 UTC`;

export const goTimeInNepal = (time: bigint): string =>
  `${clock(time + 345n * MINUTE).replace("T", " ")} +0545 +0545 m=+0.0042`;
