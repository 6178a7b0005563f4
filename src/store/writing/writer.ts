import type { LogItem } from "../../ingest/log-item.ts";
import { RecordTexts } from "../packing/record-texts.ts";
import type { Store } from "../store.ts";
import { BatchPipeline } from "./batch-pipeline.ts";
import type { BatchRow, BatchRows } from "./batch-rows.ts";
import { insertRejects, type Reject } from "./rejects.ts";

export interface Counts {
  imported: number;
  duplicates: number;
  skipped: number;
  rejected: number;
}

export interface WriterOptions {
  onReject?(reject: Reject): void;
  /** Smaller caches save memory, and cost time. */
  cacheScale?: number;
}

/** Larger is no faster, and when nothing repeats a batch holds several times its text in new dictionary entries. */
const BATCH_CHARACTERS = 8 * 2 ** 20;
const BATCH_RECORDS = 10_000;
/** How long a batch waits for more records, unless none come for a moment. */
const LINGER_MS = 500;
const PAUSE_MS = 15;

const [DUPLICATE, IMPORTED, REJECTED] = [0, 1, 2];

class Batch {
  readonly records = new RecordTexts();
  readonly sources: string[] = [];
  readonly lines: number[] = [];
  /** Each with the position of the record that it came before, to keep them in the order met. */
  readonly rejects: { before: number; reject: Reject }[] = [];
  readonly openedAt = performance.now();
  characters = 0;
  settle: (outcomes: Promise<Uint8Array>) => void = () => {};
  /** What became of the record at each position. */
  readonly outcomes = new Promise<Uint8Array>((resolve) => {
    this.settle = resolve;
  });

  get isFull(): boolean {
    return this.characters >= BATCH_CHARACTERS || this.records.count + this.rejects.length >= BATCH_RECORDS;
  }
}

/** Gathers what any number of callers write into batches, and commits those in order. */
export class Writer {
  readonly #options: WriterOptions;
  readonly #pipeline: BatchPipeline;
  #open: Batch | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(store: Store, options: WriterOptions = {}) {
    this.#options = options;
    this.#pipeline = new BatchPipeline(store.pool, options.cacheScale);
  }

  /** Resolves when its queue has room. */
  ready(): Promise<void> {
    return this.#pipeline.ready();
  }

  endIdleThreads(): Promise<void> {
    return this.#pipeline.endIdleThreads();
  }

  /** Resolves after the commit. */
  write(source: string, items: LogItem[]): Promise<Counts> {
    this.#open ??= new Batch();
    const batch = this.#open;
    const counts: Counts = { imported: 0, duplicates: 0, skipped: 0, rejected: 0 };
    const first = batch.records.count;
    for (const item of items) {
      if (item.kind === "skipped") {
        counts.skipped++;
        continue;
      }
      const text = (item.kind === "activity" && item.utf8) || item.text;
      batch.characters += text.length;
      if (item.kind === "rejected") {
        const { kind: _, ...rest } = item;
        batch.rejects.push({ before: batch.records.count, reject: { source, ...rest } });
        counts.rejected++;
      } else {
        batch.records.add(text);
        batch.sources.push(source);
        batch.lines.push(item.line);
      }
    }
    const end = batch.records.count;
    if (batch.isFull) this.#send();
    else this.#sendAfterPause(batch);
    return batch.outcomes.then((outcomes) => {
      for (const outcome of outcomes.subarray(first, end)) {
        counts[outcome === DUPLICATE ? "duplicates" : outcome === IMPORTED ? "imported" : "rejected"]++;
      }
      return counts;
    });
  }

  #sendAfterPause(batch: Batch): void {
    if (this.#timer && performance.now() - batch.openedAt > LINGER_MS) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      // While the database is busy the batch may as well grow.
      void this.#pipeline.settled().then(() => this.#open === batch && this.#send());
    }, PAUSE_MS);
  }

  #send(): void {
    const batch = this.#open;
    if (!batch) return;
    clearTimeout(this.#timer);
    this.#open = this.#timer = undefined;
    const outcomes = new Uint8Array(batch.records.count);
    const stored = this.#pipeline.store(batch.records, (rows) => {
      for (const { position } of rows.packed.failures) outcomes[position] = REJECTED;
      const rejects = rejectsOf(batch, rows);
      for (const reject of rejects) this.#options.onReject?.(reject);
      return (client) => insertRejects(client, rejects);
    });
    batch.settle(
      stored.then((fresh: BatchRow[]) => {
        for (const { position } of fresh) outcomes[position] = IMPORTED;
        return outcomes;
      }),
    );
  }
}

/** Those that were written as rejects, and the records that could not be packed. */
function rejectsOf({ sources, lines, rejects }: Batch, { packed }: BatchRows): Reject[] {
  const failed = packed.failures.map(({ position, cause, text }) => ({
    before: position,
    reject: { source: sources[position], line: lines[position], cause, text } as Reject,
  }));
  return [...rejects, ...failed].sort((a, b) => a.before - b.before).map(({ reject }) => reject);
}
