/** What one record of a log turned out to be. `line` is where it begins, counted from 1. */
export type LogItem = FoundActivity | Skipped | Rejected;

export interface FoundActivity {
  kind: "activity";
  line: number;
  /** A valid JSON object with an activity's keys, every digit intact. The store judges its time. */
  text: string;
}

/** Something that is plainly not an activity. */
interface Skipped {
  kind: "skipped";
}

/** Something that may be an activity and cannot be read. */
interface Rejected {
  kind: "rejected";
  line: number;
  cause: string;
  text: string;
}

export const SKIPPED: Skipped = { kind: "skipped" };
