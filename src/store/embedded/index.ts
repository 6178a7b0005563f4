import envPaths from "env-paths";
import type pg from "pg";
import { isRoot } from "./account.ts";
import { findAddress } from "./address.ts";
import { openCluster, readProgramFolder } from "./cluster.ts";
import { holdServer } from "./holders.ts";
import { isNpmCopy } from "./npm-copy.ts";

export { hasCluster } from "./cluster.ts";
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

/** Whose PostgreSQL last ran on a data folder. */
export async function describePrograms(dataDir: string): Promise<{ folder: string; source: "machine" | "npm" } | null> {
  const folder = await readProgramFolder(dataDir);
  return folder ? { folder, source: isNpmCopy(folder) ? "npm" : "machine" } : null;
}

export function defaultDataDir(): string {
  return isRoot ? "/var/lib/auditgraph" : envPaths("auditgraph", { suffix: "" }).data;
}
