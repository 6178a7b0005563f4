import type { Activity } from "../../model/activity.ts";
import { RECORD_DIMENSIONS } from "../../model/dimensions.ts";
import { DERIVED_DICTIONARIES, type DerivedDictionary } from "../tables/dictionary-declarations.ts";

/** The values of a dictionary's columns. */
export type Entry = (string | null)[];

/** What a dictionary holds for an activity. No value is empty. */
export function deriveEntries(name: DerivedDictionary, activity: Activity): Entry[] {
  const columns = (DERIVED_DICTIONARIES.get(name) ?? []).map((column) => RECORD_DIMENSIONS[column].read(activity));
  let length = 0;
  for (const values of columns) length = Math.max(length, Array.isArray(values) ? values.length : values ? 1 : 0);
  const entries: Entry[] = [];
  for (let index = 0; index < length; index++) {
    entries.push(columns.map((values) => (Array.isArray(values) ? values[index] : values) || null));
  }
  // Violations are counted and listed one by one, as logged.
  if (length < 2 || name === "violation") return entries;
  const distinct = [...new Map(entries.map((entry) => [entry.join("\0"), entry]))];
  // The same accesses in another order share an id, which keeps rollups small. The views show activity types as logged.
  if (name !== "kind") distinct.sort(([a], [b]) => (a < b ? -1 : 1));
  return distinct.map(([, entry]) => entry);
}
