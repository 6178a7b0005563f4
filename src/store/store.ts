import { availableParallelism } from "node:os";
import { type QueryBuilder, queryBuilder } from "./db/connections.ts";
import { openPools, type Pools } from "./db/pools.ts";
import { connectionAttempts } from "./db/tls.ts";
import { acquireEmbeddedServer } from "./embedded/index.ts";
import { Turns } from "./embedded/turns.ts";
import type { LongWorkOptions } from "./upgrade/progress.ts";
import { upgrade } from "./upgrade/upgrade.ts";

export type StoreLocation = { databaseUrl: string } | { dataDir: string };

export interface Store extends Pools {
  db: QueryBuilder;
  /** For questions, where the server is the embedded one. */
  readTurns?: Turns;
  close(): Promise<void>;
}

export interface StoreOptions extends LongWorkOptions {
  readConnections?: number;
}

const READ_TURN_MS = 1000;

/** Upgrades the store first, if an older version wrote it. */
export async function openStore(
  location: StoreLocation,
  { readConnections = 8, ...upgrading }: StoreOptions = {},
): Promise<Store> {
  const embedded = "dataDir" in location ? await acquireEmbeddedServer(location.dataDir) : undefined;
  let pools: Pools | undefined;
  const close = async (): Promise<void> => {
    await Promise.all([pools?.pool.end(), pools?.readPool.end()]);
    await embedded?.release();
  };
  try {
    const attempts =
      "databaseUrl" in location ? connectionAttempts(location.databaseUrl) : [{ ...embedded?.connection }];
    pools = await openPools(attempts, readConnections);
    await upgrade(pools.pool, upgrading);
    const readTurns = embedded && new Turns(availableParallelism(), READ_TURN_MS);
    return { ...pools, db: queryBuilder(pools.pool), readTurns, close };
  } catch (error) {
    await close();
    throw error;
  }
}
