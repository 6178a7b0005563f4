import { getTableName, sql } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import type pg from "pg";
import { execute, transaction } from "../db/connections.ts";
import { lock, withLock } from "../db/locks.ts";
import type { Pools } from "../db/pools.ts";
import { activities } from "../tables/activities.ts";
import { dictionaryTables } from "../tables/dictionaries.ts";
import { periodTables } from "../tables/rollups.ts";
import { SCHEMA } from "../tables/schema.ts";

const nameOf = (table: PgTable): string => `${SCHEMA}.${getTableName(table)}`;

export async function hasCitus(on: pg.ClientBase | pg.Pool): Promise<boolean> {
  return (await execute(on, sql`select from pg_extension where extname = 'citus'`)).length > 0;
}

export async function isDistributed(on: pg.ClientBase | pg.Pool, table = nameOf(activities)): Promise<boolean> {
  if (!(await hasCitus(on))) return false;
  return (await execute(on, sql`select from pg_dist_partition where logicalrelid = to_regclass(${table})`)).length > 0;
}

export function distributeTables(client: pg.ClientBase): Promise<void> {
  return transaction(client, async () => {
    await lock(client, "upkeep");
    await lock(client, "writes");
    await lock(client, "dictionaries");
    await client.query("set local citus.multi_shard_modify_mode = sequential");
    for (const table of Object.values(dictionaryTables)) {
      await execute(client, sql`select create_reference_table(${nameOf(table)})`);
    }
    await execute(client, sql`select create_distributed_table(${nameOf(activities)}, 'shard')`);
    // A period's rows stand on one shard, so that readers see them replaced at once.
    for (const table of periodTables) {
      await execute(
        client,
        sql`select create_distributed_table(${nameOf(table)}, 'hour', colocate_with => ${nameOf(activities)})`,
      );
    }
    for (const table of [activities, ...periodTables, ...Object.values(dictionaryTables)]) {
      await execute(client, sql`select truncate_local_data_after_distributing_table(${nameOf(table)})`);
    }
  });
}

/** Moving data takes long, so only an empty store is distributed unasked. */
export async function awaitsDistribution(client: pg.ClientBase): Promise<boolean> {
  if (!(await hasCitus(client)) || (await isDistributed(client))) return false;
  return (await execute(client, sql`select from ${activities} limit 1`)).length === 0;
}

/** Spreads a store that holds data over the workers of its Citus cluster. */
export function distribute({ pool }: Pick<Pools, "pool">): Promise<void> {
  return withLock(pool, "migrations", async (client) => {
    if (!(await hasCitus(client))) {
      throw new Error("This database has no citus extension. Run CREATE EXTENSION citus and add workers first.");
    }
    if (!(await isDistributed(client))) await distributeTables(client);
  });
}
