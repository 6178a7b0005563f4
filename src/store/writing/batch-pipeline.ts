import type pg from "pg";
import { PACKING_THREADS, PackingThreads } from "../packing/packing-threads.ts";
import type { RecordTexts } from "../packing/record-texts.ts";
import { type BatchRow, BatchRows } from "./batch-rows.ts";
import { DictionaryIds } from "./dictionary-ids.ts";
import { commitBatch, prepareBatch } from "./store-batch.ts";

/** One is being written, one prepared, and one is with each thread, so that a slow commit does not stop the packing. */
const MOST_IN_FLIGHT = 2 + PACKING_THREADS;

const ignore = (): void => {};

/** Packs, prepares and commits batches, each step beside the others, and the commits in order. */
export class BatchPipeline {
  readonly #pool: pg.Pool;
  readonly #threads: PackingThreads;
  readonly #dictionaries: DictionaryIds;
  readonly #inFlight = new Set<Promise<void>>();
  #lastPrepared: Promise<unknown> = Promise.resolve();
  #lastCommitted: Promise<void> = Promise.resolve();

  constructor(pool: pg.Pool, cacheScale?: number) {
    this.#pool = pool;
    this.#threads = new PackingThreads(cacheScale);
    this.#dictionaries = new DictionaryIds(pool, cacheScale);
  }

  async ready(): Promise<void> {
    while (this.#inFlight.size > MOST_IN_FLIGHT) await Promise.race(this.#inFlight);
  }

  /** Resolves when every batch given so far has been committed or has failed. */
  settled(): Promise<void> {
    return this.#lastCommitted;
  }

  endIdleThreads(): Promise<void> {
    return this.#threads.endIdle();
  }

  /**
   * Gives the rows that were new, after the commit. `plan` sees the packed rows, and gives what else
   * to do in their transaction.
   */
  store(
    records: RecordTexts,
    plan: (rows: BatchRows) => (client: pg.ClientBase) => Promise<void>,
  ): Promise<BatchRow[]> {
    const packed = this.#threads.pack(records).then((batch) => {
      const rows = new BatchRows(batch);
      return { rows, alongside: plan(rows) };
    });
    packed.catch(ignore);
    const prepared = this.#lastPrepared.then(async () =>
      prepareBatch(this.#pool, this.#dictionaries, (await packed).rows),
    );
    const committed = this.#lastCommitted.then(async () =>
      commitBatch(this.#pool, this.#dictionaries, await prepared, (await packed).alongside),
    );
    const settled: Promise<void> = committed.then(ignore, ignore).then(() => void this.#inFlight.delete(settled));
    this.#inFlight.add(settled);
    this.#lastPrepared = prepared.then(ignore, ignore);
    this.#lastCommitted = settled;
    return committed;
  }
}
