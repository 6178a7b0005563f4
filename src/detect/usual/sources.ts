import { type JudgedDay, once } from "../history.ts";
import type { SourceDay } from "../profile/profile.ts";

/** How much a repo or a sidecar logged in each hour, which counts from 1970. */
export type HourlyCounts = (hour: number) => number;

/** Adds up the sources that pass the test, over the judged day and its history. */
export function hourlyCountsOf({ today, past }: JudgedDay, test: (source: SourceDay) => boolean): HourlyCounts {
  const first = (past[0] ?? today).day * 24;
  const counts = new Float64Array((today.day + 1) * 24 - first);
  for (const { day, sources } of [...past, today]) {
    for (const { hours } of sources.filter(test)) {
      for (const [hour, count] of hours.entries()) {
        const index = day * 24 + hour - first;
        counts[index] = (counts[index] ?? 0) + count;
      }
    }
  }
  return (hour) => counts[hour - first] ?? 0;
}

export const everyonesCounts = once((day: JudgedDay) => hourlyCountsOf(day, () => true));

export const pastSources = once(({ past }: JudgedDay) => past.flatMap(({ sources }) => sources));
