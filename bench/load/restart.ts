import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const POLL_MS = 50;
const MAX_WAIT_MS = 120_000;

/** In the time of `performance.now()`. */
export interface Outage {
  start: number;
  end: number;
}

/** Shuts down the embedded PostgreSQL of `dataDir`, ending its sessions, and waits until `serve` has a new one. */
export async function restartPostgres(dataDir: string, url: string): Promise<Outage> {
  const readPid = async (): Promise<number> =>
    Number.parseInt(await readFile(join(dataDir, "postgres", "postmaster.pid"), "utf8").catch(() => ""), 10);
  const pid = await readPid();
  const start = performance.now();
  process.kill(pid, "SIGINT");
  while (performance.now() - start < MAX_WAIT_MS) {
    await sleep(POLL_MS);
    const current = await readPid();
    if (current > 0 && current !== pid && (await fetch(new URL("/readyz", url))).ok)
      return { start, end: performance.now() };
  }
  throw new Error("PostgreSQL did not come back.");
}
