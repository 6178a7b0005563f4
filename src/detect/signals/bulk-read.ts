import { type Actor, LEAST_HISTORY_DAYS } from "../history.ts";
import { EXTREME, type Observation, STRONG } from "../observation.ts";
import { READS } from "../profile/activity-filters.ts";
import { dayRange } from "../range.ts";
import { largest, median } from "../statistics.ts";
import { counted, number } from "../wording.ts";

const LEAST_ROWS = 50_000;

export function bulkRead({ today, past }: Actor): Observation | null {
  const { rows } = today.reads;
  const earlier = past.map(({ reads }) => reads.rows);
  const overPeak = rows / largest(earlier);
  if (past.length < LEAST_HISTORY_DAYS || rows < LEAST_ROWS || overPeak < 10) return null;
  return {
    strength: overPeak >= 50 ? EXTREME : STRONG,
    what: `read ${counted(rows, "row")}`,
    usual: `on a usual day, ${number(median(earlier))}`,
    observed: rows,
    expected: median(earlier),
    unit: "rows",
    filter: { ...READS, ...dayRange(today.day) },
  };
}
