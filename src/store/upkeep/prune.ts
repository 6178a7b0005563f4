import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import type pg from "pg";
import { ALL_TIME, earlier, floorTo, HOUR, later } from "../../model/time.ts";
import { lockOutWriters } from "../citus/unfinished-commits.ts";
import { execute, transaction } from "../db/connections.ts";
import { withLock } from "../db/locks.ts";
import { intLiteral, within } from "../db/sql.ts";
import { forgetDaysBefore } from "../findings/forget-days.ts";
import type { Store } from "../store.ts";
import { activities } from "../tables/activities.ts";
import { formerKeys } from "../tables/derivation.ts";
import { listPartitions } from "../tables/partitions.ts";
import { GRAINS } from "../tables/rollup-declarations.ts";
import { periods, periodTables } from "../tables/rollups.ts";
import { deleteRejectsBefore } from "../writing/rejects.ts";
import { deleteUnusedEntries } from "./delete-unused-entries.ts";
import { refreshStale } from "./upkeep.ts";

const LOCK_NOT_AVAILABLE = "55P03";
const ATTEMPTS = 30;

const clamp = (time: bigint): bigint => later(ALL_TIME.from, earlier(time, ALL_TIME.to));

async function countRecords(on: pg.ClientBase | pg.Pool, from: bigint, to: bigint): Promise<number> {
  const [row] = await execute<{ count: string }>(
    on,
    sql`select count(*) from ${activities} where ${within(sql`"time"`, { from, to })}`,
  );
  return Number(row?.count);
}

async function countOlder(on: pg.ClientBase | pg.Pool, before: bigint): Promise<number> {
  const [row] = await execute<{ sum: string | null }>(
    on,
    sql`select sum(stored) from ${periods} where grain = 1 and hour < ${intLiteral(before / HOUR)}`,
  );
  return Number(row?.sum) + (await countRecords(on, floorTo(before, HOUR), before));
}

export const countBefore = (store: Store, before: bigint): Promise<number> => countOlder(store.pool, clamp(before));

async function deleteActivities(client: pg.ClientBase, before: bigint): Promise<number> {
  await lockOutWriters(client);
  const count = await countOlder(client, before);
  if (count === 0) return 0;
  const begunBefore = sql`hour * ${intLiteral(HOUR)} < ${intLiteral(before)}`;
  for (const table of periodTables) await execute(client, sql`delete from ${table} where ${begunBefore}`);

  // A period that the boundary cuts keeps its later records, and is stale until it is rebuilt.
  for (const grain of GRAINS) {
    const start = floorTo(before, BigInt(grain) * HOUR);
    const kept = await countRecords(client, before, start + BigInt(grain) * HOUR);
    await execute(client, sql`delete from ${periods} where grain = ${intLiteral(grain)} and ${begunBefore}`);
    if (kept > 0 && start < before) {
      await execute(
        client,
        sql`insert into ${periods} (grain, hour, stored) values (${grain}, ${start / HOUR}, ${kept})`,
      );
    }
  }

  await forgetDaysBefore(client, before);
  await execute(client, sql`delete from ${formerKeys} where "time" < ${intLiteral(before)}`);

  const partitions = await listPartitions(client);
  const emptied = partitions.filter(({ to }) => to <= before);
  const cutFrom = emptied.at(-1)?.to ?? ALL_TIME.from;
  await execute(client, sql`delete from ${activities} where ${within(sql`"time"`, { from: cutFrom, to: before })}`);
  // Last, and with a short wait, as dropping waits for every reader and makes new ones wait too.
  await client.query("set local lock_timeout = '2s'");
  for (const { name } of emptied) await execute(client, sql`drop table auditgraph.${sql.identifier(name)}`);
  return count;
}

/** Deletes the activities and rejects before an instant, and whatever only they refer to. Counts the activities. */
export async function prune(store: Store, before: bigint): Promise<number> {
  await deleteRejectsBefore(store, before);
  let count = 0;
  for (let attempt = 1; ; attempt++) {
    try {
      return await withLock(store.pool, ["findings", "upkeep"], async (client) => {
        count += await transaction(client, () => deleteActivities(client, clamp(before)));
        await refreshStale(client, sql`hour * ${intLiteral(HOUR)} < ${intLiteral(clamp(before))}`);
        await deleteUnusedEntries(client);
        return count;
      });
    } catch (error) {
      if (attempt >= ATTEMPTS || (error as pg.DatabaseError).code !== LOCK_NOT_AVAILABLE) throw error;
      await sleep(2000);
    }
  }
}
