// Writers announce their batches in a table, and listeners poll it. LISTEN works neither behind a pooler in
// transaction mode nor on a replica.
import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import type pg from "pg";
import type { Span } from "../../model/time.ts";
import { announcements } from "../tables/announcements.ts";
import { execute } from "./connections.ts";
import { UnavailableError } from "./unavailable.ts";

const POLL_MS = 200;
const KEPT_MS = 600_000;
const BATCHES_BETWEEN_DELETIONS = 100;

/** Activities that one transaction stored. */
export interface Announcement extends Span {
  batch: number;
  count: number;
}

export interface Listener {
  onBatch(announcement: Announcement): void;
  /** Announcements may have been missed. Nothing more is heard. */
  onLost(cause: unknown): void;
}

/** Listeners hear of it once the transaction has committed. */
export async function announce(client: pg.ClientBase, { batch, count, from, to }: Announcement): Promise<void> {
  await execute(
    client,
    sql`insert into ${announcements} (batch, count, from_time, to_time) values (${batch}, ${count}, ${from}, ${to})`,
  );
  if (batch % BATCHES_BETWEEN_DELETIONS !== 0) return;
  await execute(
    client,
    sql`delete from ${announcements} where (transaction_id, batch) in (select transaction_id, batch from ${announcements}
      where announced_at < now() - ${KEPT_MS} * interval '1ms' for update skip locked)`,
  );
}

interface Poll {
  /** Every transaction with a lower id had ended. */
  oldestRunning: string;
  at: number;
  rows: [batch: number, count: number, from: string, to: string][];
}

/**
 * Transactions do not commit in the order of their ids. So a poll reads from the oldest one that was running at the
 * poll before, and some of its rows are repeats.
 */
async function poll(pool: pg.Pool, previous: Poll | undefined): Promise<Poll> {
  const oldestRunning = sql`pg_snapshot_xmin(pg_current_snapshot())::text::bigint`;
  const [result] = await execute<Poll>(
    pool,
    sql`select ${oldestRunning} as "oldestRunning", extract(epoch from now())::float8 * 1000 as at,
      coalesce(json_agg(json_build_array(batch, count, from_time::text, to_time::text) order by announced_at), '[]') as rows
      from ${announcements} where transaction_id >= ${previous?.oldestRunning ?? oldestRunning}`,
  );
  return result as Poll;
}

/** Polls on behalf of all the listeners of one pool, while there are any. */
class Poller {
  readonly #pool: pg.Pool;
  readonly #listeners = new Set<Listener>();
  #previous: Poll | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #isRunning = false;

  constructor(pool: pg.Pool) {
    this.#pool = pool;
  }

  /** Polls first, so that the new listener does not hear of what was stored before it came. */
  add(listener: Listener): Promise<void> {
    return this.#inTurn(async () => {
      await this.#deliver();
      this.#listeners.add(listener);
      if (!this.#isRunning) void this.#run();
    });
  }

  remove(listener: Listener): void {
    this.#listeners.delete(listener);
  }

  #inTurn(step: () => Promise<void>): Promise<void> {
    const done = this.#queue.then(step);
    this.#queue = done.catch(() => {});
    return done;
  }

  async #run(): Promise<void> {
    this.#isRunning = true;
    while (await sleep(POLL_MS).then(() => this.#listeners.size > 0)) {
      await this.#inTurn(() => this.#deliver()).catch(() => {}); // the listeners have been told
    }
    this.#isRunning = false;
  }

  async #deliver(): Promise<void> {
    const previous = this.#listeners.size > 0 ? this.#previous : undefined;
    try {
      this.#previous = await poll(this.#pool, previous);
      if (previous && this.#previous.at - previous.at > KEPT_MS / 2) {
        throw new UnavailableError("So much time passed between two polls that announcements may have been deleted.");
      }
    } catch (error) {
      for (const listener of this.#listeners) listener.onLost(error);
      this.#listeners.clear();
      throw error;
    }
    const known = new Set(previous?.rows.map(([batch]) => batch));
    for (const [batch, count, from, to] of this.#previous.rows) {
      if (known.has(batch)) continue;
      for (const listener of this.#listeners) listener.onBatch({ batch, count, from: BigInt(from), to: BigInt(to) });
    }
  }
}

const pollers = new WeakMap<pg.Pool, Poller>();

/** Resolves, once every later batch will be heard, to the function that stops listening. */
export async function listen(pool: pg.Pool, listener: Listener): Promise<() => void> {
  const poller = pollers.get(pool) ?? new Poller(pool);
  pollers.set(pool, poller);
  await poller.add(listener);
  return () => poller.remove(listener);
}
