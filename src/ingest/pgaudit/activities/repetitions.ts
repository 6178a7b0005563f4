// Only csvlog and jsonlog number their lines. In stderr, equal errors with one timestamp differ only by their order.
import type { EntryFields } from "../entry.ts";
import { digestOf } from "./events.ts";

/** Enough of a file or request to tell one that continues it from one that repeats it. */
export interface SourceOutline {
  firstEntry: string;
  firstTime: number;
  lastTime: number;
}

/** How often a session has logged each error with its latest timestamp. */
export interface Repetitions {
  source: SourceOutline;
  timestamp: string;
  counts: Map<string, number>;
}

/** Numbers the error, and gives the counts to use for the session's next one. */
export function countRepetition(
  earlier: Repetitions | undefined,
  source: SourceOutline,
  error: EntryFields,
): Repetitions {
  const goesOn =
    earlier?.timestamp === error.timestamp && (earlier.source === source || continues(source, earlier.source));
  const counts = goesOn ? earlier.counts : new Map<string, number>();
  const message = digestOf(error);
  error.repetition ??= (counts.get(message) ?? 0) + 1;
  counts.set(message, error.repetition);
  return { source, timestamp: structuredClone(error.timestamp), counts };
}

function continues(source: SourceOutline, earlier: SourceOutline): boolean {
  return source.firstTime >= earlier.lastTime && source.firstEntry !== earlier.firstEntry;
}
