import type { Span } from "../model/time.ts";
import type { FoundActivity, LogItem } from "./log-item.ts";

export interface Mergeable extends FoundActivity {
  merging: Merging;
}

export const isMergeable = (item: LogItem): item is Mergeable => "merging" in item;

/** How to join an activity that is made of several log entries with the parts of it that are stored already. */
export interface Merging {
  /** A stored part has one of these activity ids. What follows a # in an id does not count. */
  ids: string[];
  /** If this is set, a part can also have any id that starts with it. */
  idPrefix: string | undefined;
  /** A stored part's time lies in here. */
  span: Span;
  /** Takes the JSON of each stored activity that fits the above. */
  merge(stored: string[]): MergeResult;
}

/** Either all of it is stored, or `text` is to be stored in place of the activities at these indexes, if any. */
export type MergeResult = "stored" | { text: string; replaces: number[] };

export function withoutSuffix(id: string): string {
  const at = id.indexOf("#");
  return at < 0 ? id : id.slice(0, at);
}
