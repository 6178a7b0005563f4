import type { LogItem } from "./log-item.ts";

/** Where a line or an object stands in its source. */
export interface EntryPlace {
  /** The line of the file, counted from 1. */
  line: number;
  /** Tells apart the logs that one file interleaves, such as those of two containers. Empty at the top level. */
  stream: string;
}

/**
 * Reads a database server's own log, one instance for each source. It is offered whatever is not an activity, in
 * order, at the top level and inside wrappings. What it takes is never searched for activities, because a statement
 * can hold text that looks like one. It reports what it takes itself: as activities, skipped lines or rejects.
 */
export interface ServerLogReader {
  /**
   * Tells whether it takes a line, which comes without its line feed and without a time that a shipper put before it.
   * Once it has taken one, it is offered every later line of that stream, blank ones too, and none is searched.
   * Only in a file that gave activities first are the lines that it declines read as usual.
   */
  readLine(text: string, place: EntryPlace): boolean;
  /** Tells whether it takes a valid JSON object. If it does not, the objects and strings inside are offered next. */
  readObject(json: string, place: EntryPlace): boolean;
  /** Called about once a second on a pipe or a followed file, so that it can report what has waited long enough. */
  tick(): void;
  /** Reports all that it still holds. More may be offered afterwards. */
  end(): void;
}

export type CreateServerLogReader = (report: (item: LogItem) => void) => ServerLogReader;
