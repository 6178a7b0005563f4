import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, readFile, rename, rm, symlink, writeFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { basename, join } from "node:path";
import type pg from "pg";
import { type Cluster, DATABASE, PASSWORD_FILE, SUPERUSER, usesSocket } from "./cluster.ts";
import { ignoring } from "./files.ts";

export const LOOPBACK = "127.0.0.1";
/** With no TCP port, this only names the socket. */
export const SOCKET_PORT = 5432;
const MAX_SOCKET_PATH_BYTES = 103; // macOS; Linux allows 107

export interface Address {
  connection: pg.ClientConfig;
  dispose(): Promise<void>;
}

export const socketName = (port: number): string => `.s.PGSQL.${port}`;
export const portFile = (cluster: Cluster): string => join(cluster.dataDir, "sql-port");

/** How this process reaches the server. It stays valid when the server restarts. */
export async function findAddress(cluster: Cluster): Promise<Address> {
  const login = { user: SUPERUSER, database: DATABASE, ssl: false };
  if (!usesSocket) {
    await writeFile(portFile(cluster), String(await tryPort(0)), { flag: "wx" }).catch(ignoring("EEXIST"));
    const password = await readFile(join(cluster.folder, PASSWORD_FILE), "utf8");
    return { connection: { ...login, password, host: LOOPBACK, port: await readPort(cluster) }, async dispose() {} };
  }
  if (Buffer.byteLength(join(cluster.dataDir, socketName(SOCKET_PORT))) <= MAX_SOCKET_PATH_BYTES) {
    return { connection: { ...login, host: cluster.dataDir, port: SOCKET_PORT }, async dispose() {} };
  }
  // The path is too long for a socket, so it is reached through a link. TMPDIR may be too long as well.
  const shortFolder = await mkdtemp("/tmp/auditgraph-");
  await symlink(cluster.dataDir, join(shortFolder, "data"));
  return {
    connection: { ...login, host: join(shortFolder, "data"), port: SOCKET_PORT },
    dispose: () => rm(shortFolder, { recursive: true, force: true }),
  };
}

/** PostgreSQL names its socket after its TCP port. Clients use this link, whose name never changes. */
export async function linkSocket(cluster: Cluster, port: number): Promise<void> {
  const draft = join(cluster.dataDir, randomUUID());
  await symlink(join(basename(cluster.folder), socketName(port)), draft);
  await rename(draft, join(cluster.dataDir, socketName(SOCKET_PORT)));
}

/** The loopback port that the data folder asks for, if any. */
export async function readPort(cluster: Cluster): Promise<number | undefined> {
  return Number(await readFile(portFile(cluster), "utf8").catch(ignoring("ENOENT"))) || undefined;
}

export async function writePort(cluster: Cluster, port: number | undefined): Promise<void> {
  if (port === undefined) await rm(portFile(cluster), { force: true });
  else await writeFile(portFile(cluster), `${port}\n`);
}

/** Listens on a loopback port for a moment, and gives its number if that worked. 0 asks for any. */
export async function tryPort(port: number): Promise<number | undefined> {
  const listener = createServer((socket) => socket.destroy()).listen(port, LOOPBACK);
  if (!(await once(listener, "listening").catch(ignoring("EADDRINUSE", "EACCES")))) return undefined;
  const bound = (listener.address() as AddressInfo).port;
  await once(listener.close(), "close");
  return bound;
}
