import { sql } from "drizzle-orm";
import type pg from "pg";
import { execute } from "../db/connections.ts";
import { activities } from "../tables/activities.ts";
import type { ActivityKey, BatchRow } from "./batch-rows.ts";
import { copyActivities, hasOneOfKeys, spanOfRows, withoutStored } from "./insert-activities.ts";
import { countInPeriods, discardRollups } from "./period-counts.ts";
import type { PreparedBatch } from "./store-batch.ts";

/**
 * Deletes stored activities and stores rows in their place, in the client's transaction. Both lists are in order of
 * time. The caller has held the upkeep lock since before the batch was prepared, so its ids and partitions still exist.
 */
export async function replaceActivities(
  client: pg.ClientBase,
  former: ActivityKey[],
  { rows: batch, ids }: PreparedBatch,
  rows: BatchRow[],
  batchOf: (row: BatchRow) => number,
): Promise<void> {
  if (former.length === 0) return;
  const deleted = await execute<{ time: string }>(
    client,
    sql`delete from ${activities} where ${hasOneOfKeys(former)} returning "time"`,
  );
  const fresh = await withoutStored(client, batch, rows);
  await copyActivities(client, batch, fresh, ids, batchOf);
  const gone = deleted.map(({ time }) => ({ time: BigInt(time) }));
  await countInPeriods(client, fresh, gone);
  for (const list of [former, fresh]) if (list.length > 0) await discardRollups(client, spanOfRows(list));
}
