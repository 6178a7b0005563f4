import { setTimeout as sleep } from "node:timers/promises";
import type { SQL } from "drizzle-orm";
import { ApiError } from "../../model/errors.ts";
import { render } from "../../store/db/connections.ts";
import { isUnavailable } from "../../store/db/unavailable.ts";
import type { Store } from "../../store/store.ts";
import type { Condition } from "../filter/condition.ts";
import type { Rules } from "../vocabulary/rules.ts";
import { Snapshot } from "./snapshot.ts";

export interface TraceEntry {
  name: string;
  /** Rollups by name, and "records". */
  sources: string[];
  sql: string;
  ms: number;
}

export interface ReaderOptions {
  rules: Rules;
  /** The activities that exist for this caller. */
  scope: Condition;
  useRollups: boolean;
  signal: AbortSignal | undefined;
}

const QUERY_CANCELED = "57014";
const INVALID_REGULAR_EXPRESSION = "2201B";
const ignore = (): void => {};

/**
 * Runs the SQL of one request. Statements that follow each other share a snapshot, so that the parts
 * of an answer agree. The snapshot ends by itself when nothing more is asked of it.
 */
export class Reader {
  readonly store: Store;
  readonly options: ReaderOptions;
  readonly trace: TraceEntry[] = [];
  #snapshot: Snapshot | undefined;
  #loadedInSnapshot = new Map<unknown, Promise<unknown>>();
  #pendingStatements = 0;
  // The signal also aborts after an answer is sent. Cancelling closes the connection, so it is done only when needed.
  readonly #cancel = (): void => {
    if (this.#pendingStatements > 0) this.#snapshot?.cancel().catch(ignore);
  };

  constructor(store: Store, options: ReaderOptions) {
    this.store = store;
    this.options = options;
  }

  get rules(): Rules {
    return this.options.rules;
  }

  /** Loads something once for each snapshot. */
  once<T>(load: (reader: Reader) => Promise<T>): Promise<T> {
    if (!this.#loadedInSnapshot.has(load)) this.#loadedInSnapshot.set(load, load(this));
    return this.#loadedInSnapshot.get(load) as Promise<T>;
  }

  async run<Row>(name: string, statement: SQL, sources: string[] = []): Promise<Row[]> {
    const { signal } = this.options;
    const { sql, params } = render(statement);
    if (!this.#snapshot) {
      this.#snapshot = new Snapshot(this.store, this.rules.limits.timeoutMs);
      signal?.addEventListener("abort", this.#cancel);
    }
    this.#pendingStatements++;
    try {
      return await this.#snapshot.use(async (client) => {
        signal?.throwIfAborted();
        const start = performance.now();
        const { rows } = await client.query(sql, params);
        this.trace.push({ name, sources, sql, ms: Math.round((performance.now() - start) * 10) / 10 });
        return rows;
      });
    } catch (error) {
      throw this.#toApiError(error);
    } finally {
      this.#pendingStatements--;
      // The delay lets resolvers ask their follow-up questions in the same snapshot.
      setImmediate(() => this.#closeIfIdle());
    }
  }

  /** Waits for the snapshot to end, so that what is read next includes all that is stored by now. */
  async renew(): Promise<void> {
    for (this.#closeIfIdle(); this.#snapshot; this.#closeIfIdle()) await sleep(5);
  }

  #closeIfIdle(): void {
    if (this.#pendingStatements > 0) return;
    this.options.signal?.removeEventListener("abort", this.#cancel);
    this.#snapshot?.close().catch(ignore);
    this.#snapshot = undefined;
    this.#loadedInSnapshot = new Map();
  }

  #toApiError(error: unknown): unknown {
    if (this.options.signal?.aborted) return new ApiError("UNAVAILABLE", "The request was cancelled.");
    if (isUnavailable(error)) {
      return new ApiError("UNAVAILABLE", "The database is not available. Try again shortly.", { cause: error });
    }
    const { code, message } = error as { code?: string; message?: string };
    if (code === INVALID_REGULAR_EXPRESSION)
      return new ApiError("BAD_USER_INPUT", `A pattern for matches cannot be used (${message}).`, { cause: error });
    if (code !== QUERY_CANCELED) return error;
    return new ApiError(
      "TIMEOUT",
      `The question passed the timeout of ${this.rules.limits.timeoutMs} ms. Narrow its range or its filter.`,
    );
  }
}
