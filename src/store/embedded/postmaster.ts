import { once } from "node:events";
import { constants, rmSync, statSync } from "node:fs";
import { type FileHandle, open, readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { LOOPBACK, linkSocket, portFile, readPort, SOCKET_PORT, socketName } from "./address.ts";
import { type Cluster, LOG_FILE, usesSocket } from "./cluster.ts";
import { hasCode, ignoring } from "./files.ts";
import { run, spawnOn, spawnOptions } from "./run.ts";
import { tuning } from "./tuning.ts";

export const POLL_MS = 25;
const PID_FILE = "postmaster.pid";
const PORT_IN_USE = "could not create any TCP/IP sockets";
const MAX_LOG_BYTES = 10 * 2 ** 20;
/** A server listens within this time of taking its lock. */
const STALE_LOCK_MS = 10_000;

/**
 * Starts a server, for a caller that found none listening. Gives undefined once it is ready, or its log if
 * it gave up. PostgreSQL's own lock file settles races: the servers that lose give up.
 */
export async function startServer(cluster: Cluster): Promise<string | undefined> {
  const port = await readPort(cluster);
  if (!usesSocket) {
    const log = await launch(cluster, { port: port ?? SOCKET_PORT, listen_addresses: LOOPBACK });
    return log?.includes(PORT_IN_USE) ? `${log}\nDelete ${portFile(cluster)}, and a free port will be chosen.` : log;
  }

  const socket = { port: port ?? SOCKET_PORT, unix_socket_directories: ".", unix_socket_permissions: "0700" };
  await linkSocket(cluster, socket.port);
  if (port !== undefined) {
    const log = await launch(cluster, { ...socket, listen_addresses: LOOPBACK });
    if (!log?.includes(PORT_IN_USE)) return log;
    process.emitWarning(
      `Port ${port} is in use, so SQL tools cannot reach the embedded PostgreSQL until its next start.`,
    );
  }
  return launch(cluster, { ...socket, listen_addresses: "" });
}

/** Opens the server's log for appending, and empties it first if it has grown large. */
async function openLog(path: string): Promise<FileHandle> {
  const { O_APPEND, O_CREAT, O_NOFOLLOW, O_RDWR, O_TRUNC } = constants;
  const flags = O_RDWR | O_CREAT | O_NOFOLLOW;
  // Windows cannot truncate a file through a handle that appends.
  if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > MAX_LOG_BYTES) {
    await (await open(path, flags | O_TRUNC)).close();
  }
  return open(path, flags | O_APPEND, 0o600);
}

async function launch(cluster: Cluster, listening: Record<string, string | number>): Promise<string | undefined> {
  const { folder, programs } = cluster;
  const settings = Object.entries({ ...tuning(programs.majorVersion), ...listening }).map(
    ([name, value]) => `--${name}=${value}`,
  );
  // On Windows only pg_ctl can shed an administrator's rights.
  const [program, args] = usesSocket
    ? [programs.postgres, (path: string) => ["-D", path, ...settings]]
    : [programs.pgCtl, (path: string) => ["start", "-D", path, "--timeout=3600", "-o", settings.join(" ")]];

  const log = await openLog(join(folder, LOG_FILE));
  try {
    const start = (await log.stat()).size;
    // Detached, so that it outlives us for the others and a terminal's Ctrl-C does not reach it.
    const child = spawnOn(cluster, program, args, { output: log.fd, detached: true });
    await once(child, "spawn");
    child.unref();
    while (child.exitCode === null && child.signalCode === null) {
      const pidFile = await readPidFile(cluster);
      if (pidFile?.pid === child.pid && pidFile?.isReady) return undefined;
      await sleep(POLL_MS);
    }
    if (child.exitCode === 0) return undefined;
    const { buffer, bytesRead } = await log.read({ position: start });
    return buffer.toString("utf8", 0, bytesRead).trim();
  } finally {
    await log.close();
  }
}

/** Shuts the server down cleanly, ending its sessions, and waits until it is gone. */
export async function stopServer(cluster: Cluster): Promise<void> {
  const pid = (await readPidFile(cluster))?.pid;
  if (!pid) return;
  if (usesSocket) signal(pid, "SIGINT");
  else await run(cluster.programs.pgCtl, ["kill", "INT", String(pid)], spawnOptions({}, cluster.folder));
  while ((await readPidFile(cluster))?.pid === pid && signal(pid, 0)) await sleep(POLL_MS);
}

/**
 * PostgreSQL honours a dead server's lock files while any process has its id, such as a zombie or another program
 * after a reboot. The caller has found no server listening. Shared memory still keeps out a second server.
 */
export async function removeStaleLocks(cluster: Cluster): Promise<void> {
  for (const name of [PID_FILE, `${socketName((await readPort(cluster)) ?? SOCKET_PORT)}.lock`]) {
    const path = join(cluster.folder, name);
    // Synchronous, to leave a racing server no time to replace the file between the two calls.
    const written = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
    if (written !== undefined && Math.abs(Date.now() - written) > STALE_LOCK_MS) rmSync(path, { force: true });
  }
}

/** What the latest server wrote about itself. */
export async function readPidFile(
  cluster: Cluster,
): Promise<{ pid: number; tcpPort?: number; isReady: boolean } | undefined> {
  // Windows gives EPERM for a file that is being deleted.
  const text = await readFile(join(cluster.folder, PID_FILE), "utf8").catch(ignoring("ENOENT", "EPERM"));
  if (text === undefined) return undefined;
  const [pid, , , port, , tcpHost, , status] = text.split("\n");
  return { pid: Number(pid), tcpPort: tcpHost ? Number(port) : undefined, isReady: status?.trim() === "ready" };
}

function signal(pid: number, name: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, name);
  } catch (error) {
    if (hasCode(error, "ESRCH")) return false;
    throw error;
  }
}
