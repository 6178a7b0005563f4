// Dimensions whose values are all known beforehand, so that a filter may spell them as people do.
import type { DimensionName } from "../vocabulary/dimensions.ts";

/** Each value, with the other ways to write it. */
type ClosedSet = [value: string, ...spellings: string[]][];

const DAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const CATEGORIES = "dataRead dataChange schemaChange viewChange repoChange accessChange privileged queryFlow other";

const CLOSED_SETS: Partial<Record<DimensionName, ClosedSet>> = {
  identityKind: [["person"], ["account"]],
  category: CATEGORIES.split(" ").map((category) => [category]),
  hourOfDay: Array.from({ length: 24 }, (_, hour) => {
    const value = String(hour).padStart(2, "0");
    return [value, `${hour}`, `${hour}:00`, `${value}:00`];
  }),
  // Three letters or more of a day's name: "thu", "thurs", "thursday".
  dayOfWeek: DAYS.map((day, index) => [
    `${index + 1}`,
    `0${index + 1}`,
    ...Array.from({ length: day.length - 2 }, (_, more) => day.slice(0, 3 + more)),
  ]),
};

const plain = (text: string): string => text.toLowerCase().replace(/(?<=[a-z])[\s_-]+(?=[a-z])/g, "");

/** The value that the text plainly means, or else the text itself. */
export function valueMeant(dimension: DimensionName, text: string): string {
  const values = CLOSED_SETS[dimension];
  if (!values) return text;
  const wanted = plain(text.trim());
  return values.find((spellings) => spellings.some((spelling) => plain(spelling) === wanted))?.[0] ?? text;
}
