import { execFile, type SpawnOptions } from "node:child_process";
import { chmod, cp, mkdir, mkdtemp, readdir, readFile, rm, symlink } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { promisify } from "node:util";
import envPaths from "env-paths";
import { type Account, installer, isRoot } from "./account.ts";
import { ignoring, renameUnlessTaken } from "./files.ts";

export interface Programs {
  initdb: string;
  postgres: string;
  pgCtl: string;
  majorVersion: string;
}

export const run = promisify(execFile);

// Otherwise each large aggregate gives its memory back to the system, and the next one faults it in again.
const KEEP_FREED_MEMORY = `glibc.malloc.trim_threshold=${2 ** 26}:glibc.malloc.mmap_threshold=${2 ** 25}`;

/** None of our environment reaches PostgreSQL: PG* variables would steer it, and others may be secrets. */
export function spawnOptions(
  account: Account,
  cwd: string,
): Pick<SpawnOptions, "cwd" | "env" | "windowsHide"> & Account {
  const { PATH, SystemRoot, COMSPEC } = process.env;
  const env = { PATH, SystemRoot, COMSPEC, LC_ALL: "C", TZ: "UTC", GLIBC_TUNABLES: KEEP_FREED_MEMORY };
  return { ...account, cwd, env, windowsHide: true };
}

/** How a program started in `folder` names it. On Linux this passes by parents that only root can enter. */
export function fromInside(folder: string): string {
  return isRoot && process.platform === "linux" ? "/proc/self/cwd" : folder;
}

/** PostgreSQL's programs: where npm put them, or a copy when they cannot run there. */
export async function findPrograms(): Promise<Programs> {
  const installed = findPackage();
  try {
    await restoreLinks(installed);
    return await probe(installed);
  } catch {
    return probe(await copyToCache(installed));
  }
}

function findPackage(): string {
  const name = `@embedded-postgres/${process.platform === "win32" ? "windows" : process.platform}-${process.arch}`;
  try {
    return dirname(dirname(createRequire(import.meta.url).resolve(name)));
  } catch (cause) {
    const remedy =
      "Install auditgraph with its optional dependencies, or set DATABASE_URL to a PostgreSQL of your own.";
    throw new Error(`The embedded PostgreSQL needs the package ${name}, which is not installed. ${remedy}`, { cause });
  }
}

async function probe(root: string): Promise<Programs> {
  const program = (name: string): string => join(root, "native", "bin", name);
  const { stdout } = await run(program("initdb"), ["--version"], spawnOptions(installer, root));
  const majorVersion = /\d+/.exec(stdout)?.[0] ?? "unknown";
  return { initdb: program("initdb"), postgres: program("postgres"), pgCtl: program("pg_ctl"), majorVersion };
}

/** npm cannot ship symbolic links, and may skip the install script that makes those of the libraries. */
async function restoreLinks(root: string): Promise<void> {
  const list = await readFile(join(root, "native", "pg-symlinks.json"), "utf8").catch(ignoring("ENOENT"));
  const links: { source: string; target: string }[] = JSON.parse(list ?? "[]");
  for (const { source, target } of links) {
    await symlink(relative(dirname(target), source), join(root, target)).catch(ignoring("EEXIST"));
  }
}

/** For an installation that is read-only, or under a folder that only root can enter. */
async function copyToCache(installed: string): Promise<string> {
  const { version } = JSON.parse(await readFile(join(installed, "package.json"), "utf8"));
  const cache = isRoot ? "/var/cache/auditgraph" : envPaths("auditgraph", { suffix: "" }).cache;
  const copy = join(cache, `postgres-${version}-${process.arch}`);
  if (await readdir(copy).catch(ignoring("ENOENT"))) return copy;

  if (await mkdir(cache, { recursive: true })) await chmod(cache, 0o755);
  const draft = await mkdtemp(`${copy}-`);
  try {
    await cp(join(installed, "native"), join(draft, "native"), { recursive: true, verbatimSymlinks: true });
    await restoreLinks(draft);
    for (const entry of ["", ...(await readdir(draft, { recursive: true }))]) await chmod(join(draft, entry), 0o755);
    await renameUnlessTaken(draft, copy);
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  return copy;
}
