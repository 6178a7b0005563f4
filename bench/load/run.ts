import { cp } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { readDomain } from "../duckdb/domain.ts";
import { note } from "../measure.ts";
import { withServer } from "../product/commands.ts";
import { memoryOf } from "../product/process.ts";
import { ask } from "../questions/ask.ts";
import { reportLoad } from "../report/load.ts";
import { ensureStore } from "../stages/import.ts";
import type { Workspace } from "../workspace.ts";
import { restartPostgres } from "./restart.ts";
import { Traffic } from "./traffic.ts";

const MEMORY_SAMPLE_MS = 500;

/** Asks and ingests at once on a copy of the store, through a restart of PostgreSQL. */
export async function measureLoad(workspace: Workspace, seconds: number): Promise<void> {
  const store = await ensureStore(workspace);
  const domain = await readDomain(workspace);
  const dataDir = workspace.path("load-store");
  await workspace.discard("load-store");
  await cp(store, dataDir, { recursive: true, verbatimSymlinks: true });

  const load = await withServer(dataDir, async (url, server) => {
    const count = async (): Promise<number> =>
      (await ask<{ stats: { count: number } }>(url, "{ stats { count } }")).stats.count;
    const before = await count();
    note(`${seconds} s of load, with a restart of PostgreSQL halfway`);
    const memory: number[] = [];
    const sampler = setInterval(() => memory.push(memoryOf(server, "VmRSS") ?? Number.NaN), MEMORY_SAMPLE_MS).unref();
    const traffic = new Traffic(url, domain, seconds);
    const [outage] = await Promise.all([sleep(seconds * 500).then(() => restartPostgres(dataDir, url)), traffic.run()]);
    clearInterval(sampler);
    return reportLoad({ seconds, traffic, outage, memory, before, stored: (await count()) - before });
  });
  await workspace.discard("load-store");
  workspace.save({ load });
}
