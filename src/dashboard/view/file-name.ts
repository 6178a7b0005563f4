import type { Period } from "./range.ts";
import { hasFilters, subjectOf, type View } from "./view.ts";

const LONGEST_DESCRIPTION = 100;

/** Such as "activities_ada@example.com_filtered_20261015T0830Z_20261016T0830Z.csv". */
export function csvFileName(title: string, view: View, period?: Period): string {
  const names = [title.toLowerCase(), subjectOf(view)?.name, ...Object.values(view.included).flat()];
  const description = names
    .flatMap((name) => name?.replace(/[^\p{L}\p{N}@._]+/gu, "-").replace(/^-|-$/g, "") || [])
    .join("_");
  const parts = [
    [...description].slice(0, LONGEST_DESCRIPTION).join(""),
    hasFilters(view) && "filtered",
    ...(period ? [period.from, Math.ceil(period.to / 1000) * 1000].map(compactTime) : ["all-time"]),
  ];
  return `${parts.filter(Boolean).join("_")}.csv`;
}

/** ISO 8601 without colons, which Windows does not allow in a name, and without seconds that are zero. */
function compactTime(time: number): string {
  return new Date(time).toISOString().replace(/(:00)?\.\d+|[-:]/g, "");
}
