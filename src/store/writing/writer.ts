import type { LogItem } from "../../ingest/log-item.ts";
import { Packer } from "../packing/packer.ts";
import type { Store } from "../store.ts";
import { ActivityRow } from "./activity-row.ts";
import { CopyData } from "./copy.ts";
import type { Reject } from "./rejects.ts";
import { commitBatch, prepareBatch } from "./store-batch.ts";

export interface Counts {
  imported: number;
  duplicates: number;
  skipped: number;
  rejected: number;
}

export interface WriterOptions {
  onReject?(reject: Reject): void;
  cacheScale?: number;
}

/** Larger is no faster, and when nothing repeats a batch holds several times its text in new dictionary entries. */
const BATCH_CHARACTERS = 6 * 2 ** 20;
const BATCH_RECORDS = 10_000;
/** One is being written, one prepared, and one waits, so that a slow commit does not stop the packing. */
const BATCHES_IN_FLIGHT = 3;
/** How long a batch waits for more records, unless none come for a moment. */
const LINGER_MS = 500;
const PAUSE_MS = 15;
const NO_TIME = "it has no time from 1970 to 2200 in activityTime, activityTimeNanos or time";

class Batch {
  readonly rows: ActivityRow[] = [];
  readonly values = new CopyData();
  readonly rejects: Reject[] = [];
  readonly openedAt = performance.now();
  characters = 0;
  settle: (stored: Promise<Set<ActivityRow>>) => void = () => {};
  readonly stored = new Promise<Set<ActivityRow>>((resolve) => {
    this.settle = resolve;
  });

  get isFull(): boolean {
    return this.characters >= BATCH_CHARACTERS || this.rows.length + this.rejects.length >= BATCH_RECORDS;
  }
}

/** Gathers what any number of callers write into batches, and commits those in order. */
export class Writer {
  readonly #store: Store;
  readonly #options: WriterOptions;
  readonly #packer: Packer;
  readonly #inFlight = new Set<Promise<unknown>>();
  #open: Batch | undefined;
  #timer: NodeJS.Timeout | undefined;
  #lastPrepared: Promise<unknown> = Promise.resolve();
  #lastCommitted: Promise<unknown> = Promise.resolve();

  constructor(store: Store, options: WriterOptions = {}) {
    this.#store = store;
    this.#options = options;
    this.#packer = new Packer(options.cacheScale);
  }

  /** Its queue is full: wait for `ready`, or turn the sender away. */
  get isBusy(): boolean {
    return this.#inFlight.size > BATCHES_IN_FLIGHT;
  }

  async ready(): Promise<void> {
    while (this.isBusy) await Promise.race(this.#inFlight);
  }

  /** Resolves after the commit. */
  write(source: string, items: LogItem[]): Promise<Counts> {
    this.#open ??= new Batch();
    const batch = this.#open;
    const rows: ActivityRow[] = [];
    let [skipped, rejected] = [0, 0];
    for (const item of items) {
      if (item.kind === "skipped") {
        skipped++;
        continue;
      }
      batch.characters += item.text.length;
      const packed = item.kind === "rejected" ? item.cause : this.#pack(item.text, batch);
      if (typeof packed === "string") {
        const reject = { source, line: item.line, cause: packed, text: item.text };
        batch.rejects.push(reject);
        this.#options.onReject?.(reject);
        rejected++;
      } else {
        rows.push(packed);
        batch.rows.push(packed);
      }
    }
    if (batch.isFull) this.#send();
    else this.#sendAfterPause(batch);
    return batch.stored.then((stored) => {
      const imported = rows.filter((row) => stored.has(row)).length;
      return { imported, duplicates: rows.length - imported, skipped, rejected };
    });
  }

  /** The row, or the cause of its rejection. */
  #pack(json: string, batch: Batch): ActivityRow | string {
    try {
      const packed = this.#packer.pack(json);
      return packed ? new ActivityRow(packed, batch.values) : NO_TIME;
    } catch (error) {
      return `it could not be read: ${(error as Error).message}`;
    }
  }

  #sendAfterPause(batch: Batch): void {
    if (this.#timer && performance.now() - batch.openedAt > LINGER_MS) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      // While the database is busy the batch may as well grow.
      void this.#lastCommitted.then(() => this.#open === batch && this.#send());
    }, PAUSE_MS);
  }

  #send(): void {
    const batch = this.#open;
    if (!batch) return;
    clearTimeout(this.#timer);
    this.#open = this.#timer = undefined;
    const { pool } = this.#store;
    const prepared = this.#lastPrepared.then(() => prepareBatch(pool, batch.rows));
    const committed = this.#lastCommitted.then(
      async () => new Set(await commitBatch(pool, await prepared, batch.rejects)),
    );
    const settled = committed.then(
      () => void this.#inFlight.delete(settled),
      () => void this.#inFlight.delete(settled),
    );
    this.#inFlight.add(settled);
    this.#lastPrepared = prepared.then(
      () => {},
      () => {},
    );
    this.#lastCommitted = settled;
    batch.settle(committed);
  }
}
