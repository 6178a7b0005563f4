import { sql } from "drizzle-orm";
import { ApiError } from "../../model/errors.ts";
import { type Announcement, listen } from "../../store/db/announcements.ts";
import { anyOf, intLiteral, within } from "../../store/db/sql.ts";
import { isUnavailable } from "../../store/db/unavailable.ts";
import type { ActivitySet } from "../filter/activity-set.ts";
import type { Reader } from "../run/reader.ts";
import { type StoredActivity, toStoredActivity } from "./stored-activity.ts";
import { streamRecords } from "./stream-records.ts";

const BATCHES_AT_ONCE = 50;

const connectionLost = (cause: unknown): ApiError =>
  new ApiError(
    "UNAVAILABLE",
    "The connection to the database was lost, so activities may have been missed. Subscribe again.",
    { cause },
  );

/**
 * Every activity of the set that any process stores from now on, each once. Only announcements are queued.
 * Records are fetched when the subscriber asks, so it never slows an import.
 */
export async function watchActivities(
  reader: Reader,
  set: ActivitySet,
): Promise<AsyncIterableIterator<StoredActivity>> {
  const { signal } = reader.options;
  const maxBacklog = reader.rules.limits.subscriptionBacklog;
  const queued: Announcement[] = [];
  let backlog = 0;
  let ending: ApiError | "closed" | undefined;
  let wake = (): void => {};

  const end = (reason: ApiError | "closed"): void => {
    ending ??= reason;
    signal?.removeEventListener("abort", close);
    stopListening?.();
    wake();
  };
  const close = (): void => end("closed");
  let stopListening: (() => void) | undefined;
  stopListening = await listen(reader.store.pool, {
    onLost: (cause) => end(connectionLost(cause)),
    onBatch: (announcement) => {
      queued.push(announcement);
      backlog += announcement.count;
      if (backlog > maxBacklog)
        end(
          new ApiError(
            "LIMIT_EXCEEDED",
            `The subscriber is ${backlog} activities behind; the limit on a subscription's backlog is ${maxBacklog}.`,
          ),
        );
      wake();
    },
  }).catch((error) => Promise.reject(isUnavailable(error) ? connectionLost(error) : error));
  signal?.addEventListener("abort", close);
  if (signal?.aborted) close();

  async function* activities(): AsyncGenerator<StoredActivity> {
    try {
      while (!ending) {
        const batches = queued.splice(0, BATCHES_AT_ONCE);
        if (batches.length === 0) {
          await new Promise<void>((resolve) => {
            wake = resolve;
          });
          continue;
        }
        const isNew = anyOf(
          batches.map((span) => sql`(a.batch = ${intLiteral(span.batch)} and ${within(sql`a."time"`, span)})`),
        );
        // These may lie outside the snapshot that the subscriber's last answer was read from.
        await reader.renew();
        for await (const rows of streamRecords(reader, set, isNew)) {
          for (const row of rows) if (!ending) yield toStoredActivity(row);
          if (ending) break;
        }
        for (const { count } of batches) backlog -= count;
      }
      if (ending !== "closed") throw ending;
    } finally {
      close();
    }
  }

  // A generator that is waiting handles return() only after its next activity, which may never come.
  const generator = activities();
  const iterator: AsyncIterableIterator<StoredActivity> = {
    [Symbol.asyncIterator]: () => iterator,
    next: () => generator.next(),
    return: () => {
      close();
      return generator.return(undefined);
    },
  };
  return iterator;
}
