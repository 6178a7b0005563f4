import { scaleUtc } from "@visx/scale";
import type { Period } from "../view/range.ts";
import { fromWallClock, toWallClock } from "../view/time-zone.ts";
import { CLOCK, dateFormat } from "./format.ts";

/** About `count` times that are round in the zone, each with its label. */
export function timeTicks({ from, to }: Period, count: number, timeZone: string): Map<number, string> {
  // The scale knows only UTC, so it is given the zone's clock readings as if they were UTC.
  const domain = [from, to].map((time) => Date.parse(`${toWallClock(time, timeZone)}Z`));
  const ticks = scaleUtc({ domain })
    .ticks(count)
    .map((reading) => [fromWallClock(reading.toISOString().slice(0, -1), timeZone), formatTick(reading)] as const);
  return new Map(ticks.filter(([time]) => time >= from && time <= to));
}

/** Names the largest unit that the tick starts. */
function formatTick(reading: Date): string {
  const format = (options: Intl.DateTimeFormatOptions) => dateFormat({ ...options, timeZone: "UTC" }).format(reading);
  if (reading.getUTCMilliseconds()) return format({ second: "2-digit", fractionalSecondDigits: 3 });
  if (reading.getUTCSeconds()) return format({ ...CLOCK, second: "2-digit" });
  if (reading.getUTCHours() || reading.getUTCMinutes()) return format(CLOCK);
  if (reading.getUTCMonth() || reading.getUTCDate() > 1) return format({ month: "short", day: "numeric" });
  return format({ year: "numeric" });
}
