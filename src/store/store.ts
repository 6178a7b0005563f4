import type pg from "pg";
import { createPool, type QueryBuilder, queryBuilder } from "./db/connections.ts";
import { migrate } from "./db/migrate.ts";
import { acquireEmbeddedServer, type EmbeddedServer } from "./embedded/index.ts";

export type StoreLocation = { databaseUrl: string } | { dataDir: string };

export interface Store {
  db: QueryBuilder;
  /** For writes and upkeep. */
  pool: pg.Pool;
  /** For questions alone, so that they cannot starve ingest. */
  readPool: pg.Pool;
  connection: pg.ClientConfig;
  close(): Promise<void>;
}

const WRITE_CONNECTIONS = 8;

async function reach(location: StoreLocation): Promise<EmbeddedServer> {
  if ("dataDir" in location) return acquireEmbeddedServer(location.dataDir);
  return { connection: { connectionString: location.databaseUrl }, release: async () => {} };
}

export async function openStore(
  location: StoreLocation,
  { readConnections = 8 }: { readConnections?: number } = {},
): Promise<Store> {
  const server = await reach(location);
  const connection = { fallback_application_name: "auditgraph", ...server.connection };
  const pool = createPool(connection, WRITE_CONNECTIONS, 10_000);
  const readPool = createPool(connection, readConnections, 60_000);
  const close = async (): Promise<void> => {
    await Promise.all([pool.end(), readPool.end()]);
    await server.release();
  };
  try {
    await migrate(pool);
  } catch (error) {
    await close();
    throw error;
  }
  return { db: queryBuilder(pool), pool, readPool, connection, close };
}
