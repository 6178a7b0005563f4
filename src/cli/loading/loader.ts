import { setTimeout as sleep } from "node:timers/promises";
import type { LogItem } from "../../ingest/log-item.ts";
import { isUnavailable } from "../../store/db/unavailable.ts";
import type { Store } from "../../store/store.ts";
import { MergingWriter } from "../../store/writing/merging-writer.ts";
import type { Counts, Writer } from "../../store/writing/writer.ts";
import { describeFailure } from "../failure.ts";
import { printable, say } from "../output/terminal.ts";
import { Notices } from "./notices.ts";

const RETRY_MS = 500;
const LONGEST_PAUSE_MS = 30_000;

export interface LoaderOptions {
  signal: AbortSignal;
  /** Hold what was read and wait for a lost database to come back, where the default is to fail. */
  outlastOutages: boolean;
}

/** Hands items to the writer without waiting for each commit, and keeps the totals. */
export class Loader {
  readonly counts: Counts = { imported: 0, duplicates: 0, skipped: 0, rejected: 0 };
  readonly #store: Store;
  readonly #options: LoaderOptions;
  readonly #writer: Writer;
  readonly #inFlight = new Set<Promise<void>>();
  readonly #failure = new AbortController();
  #outage: Promise<void> | undefined;

  constructor(store: Store, options: LoaderOptions) {
    const rejects = new Notices("Further rejects are not shown.");
    this.#store = store;
    this.#options = options;
    this.#writer = new MergingWriter(store, {
      onReject: ({ source, line, cause }) => rejects.add(printable(`${source}:${line}: rejected: ${cause}`)),
    });
  }

  /** Aborts when a write has failed for good. */
  get failed(): AbortSignal {
    return this.#failure.signal;
  }

  /** Resolves when there is room for more. */
  async add(source: string, items: LogItem[]): Promise<void> {
    // Keeping the text for another attempt costs much garbage collection.
    const stored = this.#options.outlastOutages
      ? this.#writeThroughOutages(source, items)
      : this.#writer.write(source, items);
    const writing = stored
      .then((counts) => {
        for (const key of Object.keys(counts) as (keyof Counts)[]) this.counts[key] += counts[key];
      })
      .catch((error: unknown) => this.#failure.abort(error))
      .finally(() => this.#inFlight.delete(writing));
    this.#inFlight.add(writing);
    await this.#writer.ready();
    await this.#outage;
  }

  /** Resolves when everything added is committed. */
  async finish(): Promise<void> {
    await Promise.all(this.#inFlight);
    await this.#writer.endIdleThreads();
    this.failed.throwIfAborted();
  }

  async #writeThroughOutages(source: string, items: LogItem[]): Promise<Counts> {
    for (let attempt = 0; ; attempt++) {
      try {
        return await this.#writer.write(source, items);
      } catch (error) {
        if (!isUnavailable(error) || this.#options.signal.aborted) throw error;
        this.#outage ??= this.#awaitDatabase(error, attempt);
        await this.#outage;
      }
    }
  }

  async #awaitDatabase(cause: unknown, attempt: number): Promise<void> {
    say(`Lost the database (${describeFailure(cause)}). Waiting for it; nothing is dropped.`);
    const { signal } = this.#options;
    // A full disk answers the check below and fails every write, so each new attempt waits longer.
    let pause = Math.min(RETRY_MS * 2 ** attempt, LONGEST_PAUSE_MS);
    let isBack = false;
    while (!isBack && (await sleep(pause, true, { signal }).catch(() => false))) {
      isBack = await this.#store.pool.query("SELECT 1").then(Boolean, (error) => !isUnavailable(error));
      pause = RETRY_MS;
    }
    if (isBack) say("The database is back.");
    this.#outage = undefined;
  }
}
