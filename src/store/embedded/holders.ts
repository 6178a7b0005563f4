import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { type Cluster, DATABASE } from "./cluster.ts";
import { hasCode, ignoring } from "./files.ts";
import { POLL_MS, removeStaleLocks, startServer, stopServer } from "./postmaster.ts";
import { startWatchdog } from "./watchdog.ts";

// Each process that uses the server keeps a session with a share of this advisory lock. PostgreSQL thus
// counts the holders, and forgets one that is killed.
const HOLDERS_LOCK = 1;
const CONNECT_TIMEOUT_MS = 60_000;
const RETRY_MS = 250;
/** How long a restart waits for the other holders. One that comes later starts the server again. */
const REJOIN_MS = 5000;
/** What a server says when it loses a race to start, or comes before the last one's processes have ended. */
const TRANSIENT_FAILURE = /lock file|shared memory block/;
const CANNOT_CONNECT_NOW = "57P03";
const CREATED_BY_ANOTHER = ["42P04", "23505"];

/** Keeps the server running until the returned function is called, restarting it whenever it dies. */
export async function holdServer(cluster: Cluster, connection: pg.ClientConfig): Promise<() => Promise<void>> {
  let isReleased = false;
  const first = await joinServer(cluster, connection);
  await createDatabase(first).catch((error) => leave(cluster, first).then(() => Promise.reject(error)));
  let session = Promise.resolve<pg.Client | undefined>(watch(first));
  const cancelWatchdog = startWatchdog(cluster, connection);

  function watch(client: pg.Client): pg.Client {
    return client.once("end", () => {
      if (!isReleased) session = rejoin();
    });
  }

  async function rejoin(): Promise<pg.Client | undefined> {
    for (let attempt = 0; !isReleased; attempt++) {
      try {
        return watch(await joinServer(cluster, connection));
      } catch (error) {
        if (attempt === 0) process.emitWarning(error as Error);
        await sleep(Math.min(RETRY_MS * 2 ** attempt, 5000));
      }
    }
    return undefined;
  }

  return async () => {
    if (isReleased) return;
    isReleased = true;
    const client = await session;
    if (client) await leave(cluster, client);
    cancelWatchdog();
  };
}

/** Not in single-user mode after initdb, which Windows denies to an administrator. */
async function createDatabase(client: pg.Client): Promise<void> {
  const { rowCount } = await client.query("SELECT FROM pg_database WHERE datname = $1", [DATABASE]);
  if (rowCount === 0) await client.query(`CREATE DATABASE ${DATABASE}`).catch(ignoring(...CREATED_BY_ANOTHER));
}

/** The caller is a holder. It waits for the others to reconnect, or it would take itself for the last and stop the server. */
export async function restartServer(cluster: Cluster, connection: pg.ClientConfig): Promise<void> {
  const before = await joinServer(cluster, connection);
  const holders = await countHolders(before).finally(() => before.end());
  await stopServer(cluster);
  const after = await joinServer(cluster, connection);
  try {
    const deadline = Date.now() + REJOIN_MS;
    while ((await countHolders(after)) < holders && Date.now() < deadline) await sleep(POLL_MS);
  } finally {
    await after.end();
  }
}

async function countHolders(client: pg.Client): Promise<number> {
  const shares = "SELECT FROM pg_locks WHERE locktype = 'advisory' AND classid = 0 AND objid = $1";
  return (await client.query(shares, [HOLDERS_LOCK])).rows.length;
}

/** Connects as a holder, and starts the server first if none is listening. */
async function joinServer(cluster: Cluster, connection: pg.ClientConfig): Promise<pg.Client> {
  let deadline = Date.now() + CONNECT_TIMEOUT_MS;
  let starts = 0;
  for (;;) {
    try {
      return await connectAsHolder(connection);
    } catch (error) {
      // Recovery and the checkpoint at shutdown can take any time, so they do not count towards the timeout.
      if (hasCode(error, CANNOT_CONNECT_NOW)) deadline = Date.now() + CONNECT_TIMEOUT_MS;
      if (hasCode(error, "ENOENT", "ECONNREFUSED")) {
        if (starts++ > 0) await removeStaleLocks(cluster);
        await start(cluster, deadline);
      } else if (Date.now() < deadline) await sleep(4 * POLL_MS);
      else throw new Error(`Cannot reach the embedded PostgreSQL in ${cluster.dataDir}: ${error}`, { cause: error });
    }
  }
}

export async function connectAsHolder(connection: pg.ClientConfig): Promise<pg.Client> {
  const client = new pg.Client({ ...connection, database: "postgres" });
  // An "end" event follows each error, and is the one that is handled.
  client.on("error", () => {});
  try {
    await client.connect();
    await client.query("SELECT pg_advisory_lock_shared($1)", [HOLDERS_LOCK]);
    return client;
  } catch (error) {
    await client.end();
    throw error;
  }
}

async function start(cluster: Cluster, deadline: number): Promise<void> {
  const log = await startServer(cluster);
  if (log === undefined) return;
  if (!TRANSIENT_FAILURE.test(log) || Date.now() > deadline) {
    throw new Error(`The embedded PostgreSQL in ${cluster.dataDir} did not start:\n${log}`);
  }
  await sleep(RETRY_MS);
}

/** The last holder keeps the lock exclusively while it stops the server, so a newcomer waits and starts a new one. */
export async function leave(cluster: Cluster, client: pg.Client): Promise<void> {
  try {
    // Unlock first: two that leave together would otherwise each see the other.
    await client.query("SELECT pg_advisory_unlock_shared($1)", [HOLDERS_LOCK]);
    const { rows } = await client.query("SELECT pg_try_advisory_lock($1) AS is_last", [HOLDERS_LOCK]);
    if (rows[0].is_last) await stopServer(cluster);
  } catch (error) {
    // Any other error means that the server has already stopped.
    if (hasCode(error, "EPERM")) throw error;
  } finally {
    await client.end();
  }
}
