import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants, rmSync, statSync } from "node:fs";
import { open, readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { LOOPBACK, linkSocket, readPort, SOCKET_PORT, socketName } from "./address.ts";
import { type Cluster, LOG_FILE, usesSocket } from "./cluster.ts";
import { hasCode, ignoring } from "./files.ts";
import { fromInside, run, spawnOptions } from "./programs.ts";
import { tuning } from "./tuning.ts";

export const POLL_MS = 25;
const PID_FILE = "postmaster.pid";
const MAX_LOG_BYTES = 10 * 2 ** 20;
/** A server listens within this time of taking its lock. */
const STALE_LOCK_MS = 10_000;

/**
 * Starts a server, for a caller that found none listening. Gives undefined once it is ready, or its log if
 * it gave up. PostgreSQL's own lock file settles races: the servers that lose give up.
 */
export async function startServer(cluster: Cluster): Promise<string | undefined> {
  const port = await readPort(cluster);
  if (!usesSocket) return launch(cluster, { port: port ?? SOCKET_PORT, listen_addresses: LOOPBACK });

  const socket = { port: port ?? SOCKET_PORT, unix_socket_directories: ".", unix_socket_permissions: "0700" };
  await linkSocket(cluster, socket.port);
  if (port !== undefined) {
    const log = await launch(cluster, { ...socket, listen_addresses: LOOPBACK });
    if (!log?.includes("could not create any TCP/IP sockets")) return log;
    process.emitWarning(
      `Port ${port} is in use, so SQL tools cannot reach the embedded PostgreSQL until its next start.`,
    );
  }
  return launch(cluster, { ...socket, listen_addresses: "" });
}

async function launch(cluster: Cluster, listening: Record<string, string | number>): Promise<string | undefined> {
  const { folder, programs, account } = cluster;
  const settings = Object.entries({ ...tuning(), ...listening }).map(([name, value]) => `--${name}=${value}`);
  // On Windows only pg_ctl can shed an administrator's rights.
  const [program, args] = usesSocket
    ? [programs.postgres, ["-D", fromInside(folder), ...settings]]
    : [programs.pgCtl, ["start", "-D", folder, "--timeout=3600", "-o", settings.join(" ")]];

  const { O_APPEND, O_CREAT, O_NOFOLLOW, O_RDWR } = constants;
  const log = await open(join(folder, LOG_FILE), O_RDWR | O_APPEND | O_CREAT | O_NOFOLLOW, 0o600);
  try {
    if ((await log.stat()).size > MAX_LOG_BYTES) await log.truncate();
    const start = (await log.stat()).size;
    // Detached, so that it outlives us for the others and a terminal's Ctrl-C does not reach it.
    const child = spawn(program, args, {
      ...spawnOptions(account, folder),
      detached: true,
      stdio: ["ignore", log.fd, log.fd],
    });
    await once(child, "spawn");
    child.unref();
    while (child.exitCode === null && child.signalCode === null) {
      const lock = await readLock(cluster);
      if (lock?.pid === child.pid && lock?.isReady) return undefined;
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
  const pid = (await readLock(cluster))?.pid;
  if (!pid) return;
  if (usesSocket) signal(pid, "SIGINT");
  else await run(cluster.programs.pgCtl, ["kill", "INT", String(pid)], spawnOptions({}, cluster.folder));
  while ((await readLock(cluster))?.pid === pid && signal(pid, 0)) await sleep(POLL_MS);
}

/**
 * PostgreSQL honours a dead server's lock files while any process has its id: a zombie, or a stranger after
 * a reboot. For a caller that found no server listening. Shared memory still keeps out a second server.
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
export async function readLock(
  cluster: Cluster,
): Promise<{ pid: number; tcpPort?: number; isReady: boolean } | undefined> {
  const text = await readFile(join(cluster.folder, PID_FILE), "utf8").catch(ignoring("ENOENT"));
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
