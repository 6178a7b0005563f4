// Citus commits on the coordinator first, and then on each worker. A worker that fails in between hides
// its share of that transaction until Citus has recovered it.
import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import type pg from "pg";
import { execute } from "../db/connections.ts";
import { lock } from "../db/locks.ts";
import { isDistributed } from "./distribute.ts";

const PREPARED = "select string_agg(gid, ' ') from pg_prepared_xacts where database = current_database()";
const POLL_MS = 50;

class WorkerError extends Error {
  readonly code = "UNAVAILABLE";
}

/** Waits until every worker shows all that the coordinator has committed, as far as the client's snapshot sees. */
export async function awaitWorkers(client: pg.ClientBase, patienceMs: number): Promise<void> {
  for (const deadline = performance.now() + patienceMs; ; await sleep(POLL_MS)) {
    // The coordinator forgets a commit once all workers have it, so an idle cluster's are not asked.
    const [worker] = await execute<{ address: string; success: boolean; result: string }>(
      client,
      sql`select nodename || ':' || nodeport as address, success, result from run_command_on_workers(${PREPARED})
        where exists (select from pg_dist_transaction)
          and (not success or string_to_array(result, ' ') && array(select gid from pg_dist_transaction))`,
    );
    if (!worker) return;
    if (!worker.success) throw new WorkerError(`The worker ${worker.address} did not answer: ${worker.result}`);
    if (performance.now() > deadline) {
      throw new WorkerError(`The worker ${worker.address} has a commit that Citus has yet to recover.`);
    }
  }
}

/** Citus recovers unfinished commits every minute by default. */
export const awaitRecovery = (client: pg.ClientBase): Promise<void> => awaitWorkers(client, 70_000);

/** Until the transaction ends, every batch is either wholly visible or not begun. */
export async function lockOutWriters(client: pg.ClientBase): Promise<void> {
  await lock(client, "writes");
  await lock(client, "dictionaries");
  if (await isDistributed(client)) await awaitRecovery(client);
}
