import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { chmod, chown, mkdir, mkdtemp, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { type Account, giveToPrivateId, initdbAccount, isRoot, PRIVATE_ID, serverAccount } from "./account.ts";
import { hasCode, ignoring, renameUnlessTaken } from "./files.ts";
import { findPrograms, type Programs } from "./programs.ts";
import { spawnOn } from "./run.ts";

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

const clusterFolder = (dataDir: string): string => join(resolve(dataDir), "postgres");
const readIfThere = (path: string): Promise<string | undefined> => readFile(path, "utf8").catch(ignoring("ENOENT"));

/** Whether `openCluster` would find one, and not create it. */
export const hasCluster = (dataDir: string): boolean => existsSync(clusterFolder(dataDir));

/** The cluster in `path`, made on first use. */
export async function openCluster(path: string): Promise<Cluster> {
  const dataDir = resolve(path);
  const folder = clusterFolder(dataDir);
  let dataVersion: number | undefined;
  try {
    if (!(await readVersion(folder))) await create(dataDir, folder);
    dataVersion = await readVersion(folder);
  } catch (cause) {
    if (!hasCode(cause, "EACCES", "EPERM", "EROFS", "ENOTDIR")) throw cause;
    throw new Error(`Cannot keep data in ${dataDir} (${(cause as Error).message}). Choose another --data-dir.`, {
      cause,
    });
  }
  if (!dataVersion) throw new Error(`${folder} exists, but holds no PostgreSQL data. Choose another --data-dir.`);

  const account = await serverAccount(folder);
  const programs = await findPrograms({ account, dataVersion, lastUsed: await readProgramFolder(dataDir) });
  return { dataDir, folder, programs, account };
}

async function readVersion(folder: string): Promise<number | undefined> {
  return Number(await readIfThere(join(folder, "PG_VERSION"))) || undefined;
}

/** Where the programs of the latest server are, which another process may have chosen. */
export async function readProgramFolder(dataDir: string): Promise<string | undefined> {
  // The file holds the program's path, and then its arguments in quotes.
  const [program] = (await readIfThere(join(clusterFolder(dataDir), "postmaster.opts")))?.split(' "') ?? [];
  return program && dirname(program);
}

/** Works in a temporary folder and renames it, so that neither a crash nor a second process leaves half a cluster. */
async function create(dataDir: string, folder: string): Promise<void> {
  const programs = await findPrograms({ account: initdbAccount });
  await mkdir(dataDir, { recursive: true, mode: isRoot ? 0o711 : 0o700 });
  const temporary = await mkdtemp(join(dataDir, "creating-"));
  const draft = join(temporary, "postgres");
  try {
    await mkdir(draft, { mode: 0o700 });
    if (initdbAccount.uid !== undefined) {
      await chown(temporary, 0, PRIVATE_ID);
      await chmod(temporary, 0o710);
      // On macOS the id is negative, which chown takes only as an unsigned number.
      await chown(draft, initdbAccount.uid >>> 0, PRIVATE_ID);
    }
    await initialise(draft, programs);
    if (isRoot) await giveToPrivateId(draft);
    await renameUnlessTaken(draft, folder);
  } finally {
    await rm(temporary, { recursive: true, force: true });
  }
}

async function runInitdb(folder: string, { initdb }: Programs, args: string[]): Promise<void> {
  const child = spawnOn({ folder, account: initdbAccount }, initdb, (path) => ["-D", path, ...args], {
    output: "pipe",
  });
  let errors = "";
  child.stdout?.resume();
  child.stderr?.on("data", (text) => {
    errors += text;
  });
  const [status] = await once(child, "close");
  if (status !== 0) throw new Error(`${initdb} failed:\n${errors.trim()}`);
}

async function initialise(draft: string, programs: Programs): Promise<void> {
  const args = ["-U", SUPERUSER, "--encoding=UTF8", "--locale=C", "--auth=reject"];
  // initdb wants its folder empty, so the password waits beside it.
  const passwordFile = join(dirname(draft), PASSWORD_FILE);
  if (!usesSocket) {
    await writeFile(passwordFile, randomBytes(32).toString("hex"), { flush: true });
    args.push(`--pwfile=${passwordFile}`);
  }
  await runInitdb(draft, programs, args);
  if (!usesSocket) await rename(passwordFile, join(draft, PASSWORD_FILE));

  await writeFile(join(draft, "pg_hba.conf"), `${ACCESS_RULES.join("\n")}\n`, { flush: true });
  await writeFile(join(draft, LOG_FILE), "", { mode: 0o600 });
}
