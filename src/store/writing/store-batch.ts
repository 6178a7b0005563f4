import type pg from "pg";
import { inTransaction } from "../db/connections.ts";
import { shareLock } from "../db/locks.ts";
import { createPartitions } from "../tables/partitions.ts";
import { ActivityRow } from "./activity-row.ts";
import { insertActivities, withoutStored } from "./insert-activities.ts";
import { insertRejects, type Reject } from "./rejects.ts";
import { readGeneration, resolveTerms } from "./resolve-terms.ts";

export interface PreparedBatch {
  rows: ActivityRow[];
  generation: string;
}

/** Does all that can be done while the batch before it is still being written. */
export async function prepareBatch(pool: pg.Pool, given: ActivityRow[]): Promise<PreparedBatch> {
  // In key order, importers with overlapping batches cannot deadlock. The sort is stable, so the first copy stays.
  const rows = given.toSorted(ActivityRow.compare).filter((row, index, sorted) => {
    const previous = sorted[index - 1];
    return !previous || ActivityRow.compare(previous, row) !== 0;
  });
  await createPartitions(pool, rows);
  return { rows, generation: await resolveTerms(pool, rows) };
}

// Another importer stored some of the rows first, a deadlock, and a partition pruned meanwhile.
const RACES = ["23505", "40P01", "23514"];
// Citus passes on a worker's error in a COPY without its code.
const RACES_ON_WORKERS = /^(duplicate key value|deadlock detected|no partition of relation)/;
const MAX_ATTEMPTS = 100;

const isRace = ({ code = "", message }: pg.DatabaseError): boolean =>
  RACES.includes(code) || (code === "XX000" && RACES_ON_WORKERS.test(message));

/** One transaction. Gives the rows that were new. */
export async function commitBatch(pool: pg.Pool, prepared: PreparedBatch, rejects: Reject[]): Promise<ActivityRow[]> {
  for (let attempt = 1, batch = prepared; ; attempt++, batch = await prepareBatch(pool, batch.rows)) {
    try {
      // Apart from the writing: Citus skips its two-phase commit for a COPY into shards that the transaction has read.
      const fresh = await inTransaction(pool, (client) => withoutStored(client, batch.rows));
      const isStored = await inTransaction(pool, async (client) => {
        await shareLock(client, "writes");
        if ((await readGeneration(client)) !== batch.generation) return false;
        await insertRejects(client, rejects);
        await insertActivities(client, fresh);
        return true;
      });
      if (isStored) return fresh;
    } catch (error) {
      if (attempt >= MAX_ATTEMPTS || !isRace(error as pg.DatabaseError)) throw error;
    }
  }
}
