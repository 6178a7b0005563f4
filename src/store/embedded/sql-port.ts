import { findAddress, readPort, tryPort, writePort } from "./address.ts";
import { openCluster, usesSocket } from "./cluster.ts";
import { holdServer, restartServer } from "./holders.ts";
import { readPidFile } from "./postmaster.ts";

/**
 * From now on the server of `dataDir` also listens on 127.0.0.1:`port`, for logins with a password and never
 * for its superuser. A change restarts a running server, which its holders see as a short outage.
 */
export async function enableSqlPort(dataDir: string, port: number): Promise<void> {
  if (!Number.isInteger(port) || port < 1024 || port > 65535) {
    throw new Error(`The SQL port must be a whole number from 1024 to 65535, not ${port}.`);
  }
  await changePort(dataDir, port);
}

export function disableSqlPort(dataDir: string): Promise<void> {
  return changePort(dataDir, undefined);
}

async function changePort(dataDir: string, port: number | undefined): Promise<void> {
  const cluster = await openCluster(dataDir);
  const { connection, dispose } = await findAddress(cluster);
  let leave: (() => Promise<void>) | undefined;
  try {
    leave = await holdServer(cluster, connection); // so that the pid file is that of a live server
    const current = (await readPidFile(cluster))?.tcpPort;
    if (port === current && port === (await readPort(cluster))) return;
    if (!usesSocket) throw new Error(`On Windows the embedded PostgreSQL always listens on port ${current}: use that.`);
    if (port !== undefined && !(await tryPort(port))) throw new Error(`Port ${port} is in use. Choose another.`);
    await writePort(cluster, port);
    await restartServer(cluster, connection);
  } finally {
    await leave?.();
    await dispose();
  }
}
