import { type ChildProcess, execFile, type SpawnOptions, spawn } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { promisify } from "node:util";
import { type Account, isRoot } from "./account.ts";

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

/**
 * Starts a program on a data folder, whose path `args` is given.
 *
 * The folder may be under one that only root can enter. So on Linux, root passes it as an open descriptor. The working
 * folder cannot serve for that, because PostgreSQL 15 leaves it at the start and comes back by its path.
 */
export function spawnOn(
  { folder, account }: { folder: string; account: Account },
  program: string,
  args: (path: string) => string[],
  { output, detached }: { output: "pipe" | number; detached?: boolean },
): ChildProcess {
  const stdio = ["ignore", output, output] as const;
  if (!isRoot || process.platform !== "linux") {
    return spawn(program, args(folder), { ...spawnOptions(account, folder), detached, stdio: [...stdio] });
  }
  const descriptor = openSync(folder, "r");
  try {
    const options = { ...spawnOptions(account, "/"), detached, stdio: [...stdio, descriptor] };
    return spawn(program, args(`/proc/self/fd/${stdio.length}`), options);
  } finally {
    closeSync(descriptor);
  }
}
