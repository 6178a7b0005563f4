import type pg from "pg";
import { inTransaction } from "../db/connections.ts";
import { shareLock } from "../db/locks.ts";
import { createPartitions } from "../tables/partitions.ts";
import type { BatchRow, BatchRows } from "./batch-rows.ts";
import { type DictionaryIds, type ResolvedIds, readGeneration } from "./dictionary-ids.ts";
import { insertActivities, withoutStored } from "./insert-activities.ts";

export interface PreparedBatch extends ResolvedIds {
  rows: BatchRows;
}

/** Does all that can be done while the batch before it is still being written. */
export async function prepareBatch(
  pool: pg.Pool,
  dictionaries: DictionaryIds,
  rows: BatchRows,
): Promise<PreparedBatch> {
  await createPartitions(pool, rows.distinct);
  return { rows, ...(await dictionaries.resolve(rows.packed.values)) };
}

// Another importer stored some of the rows first, a deadlock, and a partition pruned meanwhile.
const RACES = ["23505", "40P01", "23514"];
// Citus passes on a worker's error in a COPY without its code.
const RACES_ON_WORKERS = /^(duplicate key value|deadlock detected|no partition of relation)/;
const MAX_ATTEMPTS = 100;

/** The same work may succeed if it is tried again at once. */
export const isRace = ({ code = "", message }: pg.DatabaseError): boolean =>
  RACES.includes(code) || (code === "XX000" && RACES_ON_WORKERS.test(message));

/** Stores the rows, and does `alongside`, in one transaction. Gives the rows that were new. */
export async function commitBatch(
  pool: pg.Pool,
  dictionaries: DictionaryIds,
  prepared: PreparedBatch,
  alongside: (client: pg.ClientBase) => Promise<void>,
): Promise<BatchRow[]> {
  const { rows } = prepared;
  for (let attempt = 1, batch = prepared; ; attempt++, batch = await prepareBatch(pool, dictionaries, rows)) {
    try {
      // Apart from the writing: Citus skips its two-phase commit for a COPY into shards that the transaction has read.
      const fresh = await inTransaction(pool, (client) => withoutStored(client, rows, rows.distinct));
      const isStored = await inTransaction(pool, async (client) => {
        await shareLock(client, "writes");
        if ((await readGeneration(client)) !== batch.generation) return false;
        await alongside(client);
        await insertActivities(client, rows, fresh, batch.ids);
        return true;
      });
      if (isStored) return fresh;
    } catch (error) {
      if (attempt >= MAX_ATTEMPTS || !isRace(error as pg.DatabaseError)) throw error;
    }
  }
}
