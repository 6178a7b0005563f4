import type pg from "pg";
import { inTransaction } from "../db/connections.ts";
import { shareLock } from "../db/locks.ts";
import { createPartitions } from "../tables/partitions.ts";
import type { BatchRow, BatchRows } from "./batch-rows.ts";
import { type DictionaryIds, type ResolvedIds, readGeneration } from "./dictionary-ids.ts";
import { insertActivities, withoutStored } from "./insert-activities.ts";
import { outlastRaces } from "./races.ts";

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

/** Stores the rows, and does `alongside`, in one transaction. Gives the rows that were new. */
export async function commitBatch(
  pool: pg.Pool,
  dictionaries: DictionaryIds,
  prepared: PreparedBatch,
  alongside: (client: pg.ClientBase) => Promise<void>,
): Promise<BatchRow[]> {
  const { rows } = prepared;
  let unused: PreparedBatch | undefined = prepared;
  /** Gives null if the dictionaries have been cleaned since the batch got its ids. */
  const attempt = async (): Promise<BatchRow[] | null> => {
    const batch = unused ?? (await prepareBatch(pool, dictionaries, rows));
    unused = undefined;
    // Apart from the writing: Citus skips its two-phase commit for a COPY into shards that the transaction has read.
    const fresh = await inTransaction(pool, (client) => withoutStored(client, rows, rows.distinct));
    return inTransaction(pool, async (client) => {
      await shareLock(client, "writes");
      if ((await readGeneration(client)) !== batch.generation) return null;
      await alongside(client);
      await insertActivities(client, rows, fresh, batch.ids);
      return fresh;
    });
  };
  for (;;) {
    const stored = await outlastRaces(attempt);
    if (stored) return stored;
  }
}
