import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import type pg from "pg";
import { awaitWorkers } from "../../store/citus/unfinished-commits.ts";
import { begin, connect, execute } from "../../store/db/connections.ts";
import type { Store } from "../../store/store.ts";

const RECOVERY_WAIT_MS = 5000;
/** The server's table of locks is full, which lasts until other questions end. */
const OUT_OF_LOCKS = /max_locks_per_transaction/;
const MAX_RETRY_MS = 200;

interface OpenTransaction {
  client: pg.PoolClient;
  /** These two identify the transaction on the server. */
  backend: number;
  startedAt: string;
}

/** One read-only transaction, whose statements run in turn and all see the same records. */
export class Snapshot {
  readonly #store: Store;
  readonly #timeoutMs: number;
  readonly #opened: Promise<OpenTransaction>;
  #queue: Promise<unknown>;
  #isBroken = false;
  #endTurn?: () => void;

  constructor(store: Store, timeoutMs: number) {
    this.#store = store;
    this.#timeoutMs = timeoutMs;
    this.#opened = this.#open();
    this.#queue = this.#opened.catch(() => this.#endTurn?.());
  }

  async #open(): Promise<OpenTransaction> {
    this.#endTurn = await this.#store.readTurns?.take();
    const client = await connect(this.#store.readPool);
    try {
      await begin(client, "repeatable read read only");
      const results = await client.query(`set local statement_timeout = ${Math.ceil(this.#timeoutMs)}; savepoint clean;
        select pg_backend_pid() as backend, now()::text as "startedAt",
          to_regclass('pg_dist_transaction') is not null as "hasCitus"`);
      const { backend, startedAt, hasCitus } = [results].flat().at(-1)?.rows[0] ?? {};
      if (hasCitus) await awaitWorkers(client, Math.min(this.#timeoutMs, RECOVERY_WAIT_MS));
      return { client, backend, startedAt };
    } catch (error) {
      client.release(true);
      throw error;
    }
  }

  use<T>(work: (client: pg.ClientBase) => Promise<T>): Promise<T> {
    const result = this.#queue.then(async () => this.#attempt((await this.#opened).client, work));
    this.#queue = result.catch(() => {});
    return result;
  }

  /** A failed statement is undone alone, so that the rest of the request still gets its answers. */
  async #attempt<T>(client: pg.ClientBase, work: (client: pg.ClientBase) => Promise<T>): Promise<T> {
    for (const deadline = performance.now() + this.#timeoutMs; ; await sleep(Math.random() * MAX_RETRY_MS)) {
      try {
        return await work(client);
      } catch (error) {
        // This also gives up the locks of the statements before it.
        await client.query("rollback to clean").catch(() => {});
        if (!OUT_OF_LOCKS.test((error as pg.DatabaseError).hint ?? "") || performance.now() > deadline) throw error;
      }
    }
  }

  /**
   * Stops the running statement. The connection is not used again, because the signal may arrive late. A pooler may
   * give the backend to another client meanwhile, so it is signalled only while it is still in this transaction.
   */
  async cancel(): Promise<void> {
    this.#isBroken = true;
    const { backend, startedAt } = await this.#opened;
    await execute(
      this.#store.pool,
      sql`select pg_cancel_backend(pid) from pg_stat_activity where pid = ${backend} and xact_start = ${startedAt}`,
    );
  }

  async close(): Promise<void> {
    const { client } = await this.#opened;
    await client.query("rollback").catch(() => {
      this.#isBroken = true;
    });
    client.release(this.#isBroken);
    this.#endTurn?.();
  }
}
