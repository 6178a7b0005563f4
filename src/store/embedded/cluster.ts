import { randomBytes } from "node:crypto";
import { chmod, chown, mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { type Account, handOver, installer, isRoot, PRIVATE_ID, serverAccount } from "./account.ts";
import { hasCode, ignoring, renameUnlessTaken } from "./files.ts";
import { findPrograms, fromInside, type Programs, run, spawnOptions } from "./programs.ts";

/** PostgreSQL's files in a data folder, and what it takes to run a server on them. */
export interface Cluster {
  dataDir: string;
  folder: string;
  programs: Programs;
  account: Account;
}

export const SUPERUSER = "auditgraph";
export const DATABASE = "auditgraph";
export const LOG_FILE = "server.log";
export const PASSWORD_FILE = "superuser-password";

/** Node.js has no Unix sockets on Windows, so there we log in over loopback, with a random password. */
export const usesSocket = process.platform !== "win32";

// The socket is in a folder that only its owner can enter, which is what makes `trust` safe.
const ACCESS_RULES = [
  ...(usesSocket ? [`local all ${SUPERUSER} trust`, "local all all scram-sha-256"] : []),
  `host all ${SUPERUSER} 127.0.0.1/32 ${usesSocket ? "reject" : "scram-sha-256"}`,
  `host ${DATABASE} all 127.0.0.1/32 scram-sha-256`,
];

/** The cluster in `path`, made on first use. */
export async function openCluster(path: string): Promise<Cluster> {
  const dataDir = resolve(path);
  const folder = join(dataDir, "postgres");
  const programs = await findPrograms();
  try {
    if (!(await readVersion(folder))) await create(dataDir, folder, programs);
  } catch (cause) {
    if (!hasCode(cause, "EACCES", "EPERM", "EROFS", "ENOTDIR")) throw cause;
    throw new Error(`Cannot keep data in ${dataDir} (${(cause as Error).message}). Choose another --data-dir.`, {
      cause,
    });
  }

  const version = await readVersion(folder);
  if (!version) throw new Error(`${folder} exists, but holds no PostgreSQL data. Choose another --data-dir.`);
  if (version !== programs.majorVersion) {
    throw new Error(
      `The data in ${dataDir} is from PostgreSQL ${version}, and this auditgraph embeds PostgreSQL ` +
        `${programs.majorVersion}. Export it with the auditgraph that wrote it, and import that into a new --data-dir.`,
    );
  }
  return { dataDir, folder, programs, account: await serverAccount(folder) };
}

async function readVersion(folder: string): Promise<string | undefined> {
  return (await readFile(join(folder, "PG_VERSION"), "utf8").catch(ignoring("ENOENT")))?.trim();
}

/** Works aside and renames, so that neither a crash nor a second process leaves half a cluster. */
async function create(dataDir: string, folder: string, programs: Programs): Promise<void> {
  await mkdir(dataDir, { recursive: true, mode: isRoot ? 0o711 : 0o700 });
  const shelter = await mkdtemp(join(dataDir, "creating-"));
  const draft = join(shelter, "postgres");
  try {
    await mkdir(draft, { mode: 0o700 });
    if (installer.uid !== undefined) {
      await chown(shelter, 0, PRIVATE_ID);
      await chmod(shelter, 0o710);
      await chown(draft, installer.uid, PRIVATE_ID);
    }
    await initialise(draft, programs);
    if (isRoot) await handOver(draft);
    await renameUnlessTaken(draft, folder);
  } finally {
    await rm(shelter, { recursive: true, force: true });
  }
}

async function initialise(draft: string, programs: Programs): Promise<void> {
  const options = spawnOptions(installer, draft);
  const location = ["-D", fromInside(draft)];
  await run(programs.initdb, [...location, "-U", SUPERUSER, "--encoding=UTF8", "--locale=C", "--auth=reject"], options);

  const statements = [`CREATE DATABASE ${DATABASE}`];
  if (!usesSocket) {
    const password = randomBytes(32).toString("hex");
    await writeFile(join(draft, PASSWORD_FILE), password);
    statements.push(`ALTER ROLE ${SUPERUSER} PASSWORD '${password}'`);
  }
  const session = run(programs.postgres, ["--single", ...location, "-c", "exit_on_error=on", "postgres"], options);
  session.child.stdin?.end(`${statements.join("\n")}\n`);
  await session;

  await writeFile(join(draft, "pg_hba.conf"), `${ACCESS_RULES.join("\n")}\n`, { flush: true });
  await writeFile(join(draft, LOG_FILE), "", { mode: 0o600 });
}
