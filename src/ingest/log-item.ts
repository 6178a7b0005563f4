import { showBytes } from "./bytes.ts";

/** What one record of a log turned out to be. `line` is where it begins, counted from 1. */
export type LogItem = FoundActivity | Skipped | Rejected;

export interface FoundActivity {
  kind: "activity";
  line: number;
  /** A valid JSON object with an activity's keys, every digit intact. The store checks its time. */
  readonly text: string;
  /** The same in UTF-8, where it was at hand. Then the text is decoded only when it is read. */
  utf8?: Buffer;
  /** Where in its entry it was found, such as `jsonPayload`. Empty or missing at the top level. */
  path?: string;
}

/** Something that is plainly not an activity. */
interface Skipped {
  kind: "skipped";
  /** It is a program's own line that has an activity in its text. */
  quotesActivity?: boolean;
}

/** Something that may be an activity and cannot be read. */
interface Rejected {
  kind: "rejected";
  line: number;
  cause: string;
  text: string;
}

/** An activity whose bytes need no change. */
export class PlainActivity implements FoundActivity {
  readonly kind = "activity";
  line: number;
  utf8: Buffer;
  path: string;

  constructor(utf8: Buffer, line: number, path: string) {
    this.line = line;
    this.utf8 = utf8;
    this.path = path;
  }

  get text(): string {
    return this.utf8.toString();
  }
}

export const SKIPPED: Skipped = { kind: "skipped" };
export const QUOTED: Skipped = { kind: "skipped", quotesActivity: true };

export function rejected(bytes: Buffer, line: number, cause: string): Rejected {
  return { kind: "rejected", line, cause, text: showBytes(bytes).trimEnd() };
}
