import envPaths from "env-paths";
import type pg from "pg";
import { isRoot } from "./account.ts";
import { findAddress } from "./address.ts";
import { openCluster } from "./cluster.ts";
import { holdServer } from "./hold.ts";

export { disableSqlPort, enableSqlPort } from "./sql-port.ts";

export interface EmbeddedServer {
  connection: pg.ClientConfig;
  /** Stops the server, unless someone else still holds it. */
  release(): Promise<void>;
}

/** Joins the PostgreSQL server of `dataDir`, creating and starting it if need be. */
export async function acquireEmbeddedServer(dataDir: string): Promise<EmbeddedServer> {
  const cluster = await openCluster(dataDir);
  const { connection, dispose } = await findAddress(cluster);
  try {
    const leave = await holdServer(cluster, connection);
    return { connection, release: () => leave().finally(dispose) };
  } catch (error) {
    await dispose();
    throw error;
  }
}

export function defaultDataDir(): string {
  return isRoot ? "/var/lib/auditgraph" : envPaths("auditgraph", { suffix: "" }).data;
}
