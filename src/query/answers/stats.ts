import { ApiError } from "../../model/errors.ts";
import type { ActivitySet } from "../filter/activity-set.ts";
import { type AggregateRow, aggregate } from "../plan/aggregate.ts";
import type { Reader } from "../run/reader.ts";
import { type Interval, shiftBack } from "../time/calendar.ts";
import type { Figure, Figures } from "../vocabulary/measures.ts";

/** Figures for each of several sets of one shape. */
export async function readStats(reader: Reader, sets: ActivitySet[], figures: Figure[]): Promise<Figures[]> {
  const stats: Figures[] = sets.map(() => ({}));
  if (sets.length === 0 || figures.length === 0) return stats;
  const { sql, sources } = await aggregate(reader, sets, [], figures);
  for (const row of await reader.run<AggregateRow>("stats", sql, sources)) stats[row.set] = row;
  return stats;
}

export function shifted(set: ActivitySet, by: Interval, timeZone: string): ActivitySet {
  if (set.from === null || set.to === null) {
    throw new ApiError(
      "BAD_USER_INPUT",
      `shift needs a range with both from and to, but ${set.from === null ? "from" : "to"} is missing.`,
    );
  }
  return { ...set, from: shiftBack(set.from, by, timeZone), to: shiftBack(set.to, by, timeZone) };
}
