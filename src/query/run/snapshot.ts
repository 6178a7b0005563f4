import type pg from "pg";
import { awaitWorkers } from "../../store/citus/unfinished-commits.ts";
import { begin } from "../../store/db/connections.ts";
import type { Store } from "../../store/store.ts";

const RECOVERY_WAIT_MS = 5000;

/** One read-only transaction, whose statements run in turn and all see the same records. */
export class Snapshot {
  readonly #store: Store;
  readonly #opened: Promise<{ client: pg.PoolClient; backend: number }>;
  #last: Promise<unknown>;
  #isBroken = false;

  constructor(store: Store, timeoutMs: number) {
    this.#store = store;
    this.#opened = this.#open(timeoutMs);
    this.#last = this.#opened.catch(() => {});
  }

  async #open(timeoutMs: number): Promise<{ client: pg.PoolClient; backend: number }> {
    const client = await this.#store.readPool.connect();
    try {
      await begin(client, "repeatable read read only");
      const results = await client.query(`set local statement_timeout = ${Math.ceil(timeoutMs)}; savepoint clean;
        select pg_backend_pid() as backend, to_regclass('pg_dist_transaction') is not null as "hasCitus"`);
      const { backend, hasCitus } = [results].flat().at(-1)?.rows[0] ?? {};
      if (hasCitus) await awaitWorkers(client, Math.min(timeoutMs, RECOVERY_WAIT_MS));
      return { client, backend };
    } catch (error) {
      client.release(true);
      throw error;
    }
  }

  /** A failed statement is undone alone, so that the rest of the request still gets its answers. */
  use<T>(work: (client: pg.ClientBase) => Promise<T>): Promise<T> {
    const result = this.#last.then(async () => {
      const { client } = await this.#opened;
      try {
        return await work(client);
      } catch (error) {
        await client.query("rollback to clean").catch(() => {});
        throw error;
      }
    });
    this.#last = result.catch(() => {});
    return result;
  }

  /** Stops the running statement. The connection is not used again, lest the signal arrive late. */
  async cancel(): Promise<void> {
    this.#isBroken = true;
    const { backend } = await this.#opened;
    await this.#store.pool.query("select pg_cancel_backend($1::int)", [backend]);
  }

  async close(): Promise<void> {
    const { client } = await this.#opened;
    await client.query("rollback").catch(() => {
      this.#isBroken = true;
    });
    client.release(this.#isBroken);
  }
}
