import { availableParallelism } from "node:os";
import { extname, join } from "node:path";
import { Worker } from "node:worker_threads";
import { type PackedBatch, packBatch } from "./pack-batch.ts";
import { Packer } from "./packer.ts";
import { type RecordTexts, reuseMemory } from "./record-texts.ts";

/** One core is left to the thread that reads. That thread keeps no more than three busy, and each costs memory. */
export const PACKING_THREADS = Math.min(3, Math.max(1, availableParallelism() - 1));

/** Fewer records are packed in less time than a thread takes to start. */
const FEWEST_FOR_A_THREAD = 2000;
const CACHE_SCALE_IN_THIS_THREAD = 0.1;
const IDLE_MS = 30_000;

const EXTENSION = extname(import.meta.filename);
const MAIN = join(import.meta.dirname, `packing-thread-main${EXTENSION}`);

function startWorker(cacheScale: number): Worker {
  const options = { workerData: { cacheScale }, resourceLimits: { maxYoungGenerationSizeMb: 48 } };
  if (EXTENSION !== ".ts") return new Worker(MAIN, options);
  // Run from source, a thread needs a loader of its own.
  const [loader, main] = ["tsx/cjs", MAIN].map((name) => JSON.stringify(name));
  const source = `const load = require("node:module").createRequire(${main}); load(${loader}); load(${main})`;
  return new Worker(source, { ...options, eval: true, execArgv: [] });
}

/** A worker that ends by itself once it has been idle for a while. */
class PackingThread {
  readonly waiting: { resolve(batch: PackedBatch): void; reject(error: unknown): void }[] = [];
  readonly #worker: Worker;
  readonly #onEnd: () => void;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(cacheScale: number, onEnd: () => void) {
    this.#worker = startWorker(cacheScale);
    this.#onEnd = onEnd;
    this.#worker.on("message", ({ batch, memory }: { batch: PackedBatch; memory: ArrayBuffer }) => {
      reuseMemory(memory);
      this.waiting.shift()?.resolve(batch);
      if (this.waiting.length > 0) return;
      this.#worker.unref();
      this.#idleTimer = setTimeout(() => void this.endIfIdle(), IDLE_MS).unref();
    });
    this.#worker.on("error", (error) => {
      onEnd();
      for (const { reject } of this.waiting.splice(0)) reject(error);
    });
  }

  pack({ bytes, count }: RecordTexts): Promise<PackedBatch> {
    clearTimeout(this.#idleTimer);
    this.#worker.ref();
    this.#worker.postMessage({ bytes, count }, [bytes.buffer as ArrayBuffer]);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  async endIfIdle(): Promise<void> {
    if (this.waiting.length > 0) return;
    clearTimeout(this.#idleTimer);
    this.#onEnd();
    await this.#worker.terminate();
  }
}

/** Packs large batches in worker threads, which start as they are needed, and small ones at once. */
export class PackingThreads {
  readonly #cacheScale: number;
  readonly #threads = new Set<PackingThread>();
  readonly #packer = new Packer(CACHE_SCALE_IN_THIS_THREAD);

  constructor(cacheScale = 1) {
    this.#cacheScale = cacheScale;
  }

  /** The texts cannot be used again. */
  async pack(records: RecordTexts): Promise<PackedBatch> {
    if (records.count < FEWEST_FOR_A_THREAD) return packBatch(this.#packer, records);
    return this.#leastBusy().pack(records);
  }

  /** Frees their memory for the work that follows. */
  async endIdle(): Promise<void> {
    await Promise.all([...this.#threads].map((thread) => thread.endIfIdle()));
  }

  #leastBusy(): PackingThread {
    const [least] = [...this.#threads].sort((a, b) => a.waiting.length - b.waiting.length);
    if (least && (least.waiting.length === 0 || this.#threads.size >= PACKING_THREADS)) return least;
    const thread: PackingThread = new PackingThread(this.#cacheScale, () => this.#threads.delete(thread));
    this.#threads.add(thread);
    return thread;
  }
}
