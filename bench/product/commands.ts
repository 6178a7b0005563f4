import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { open } from "node:fs/promises";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { timed } from "../measure.ts";
import type { Imported } from "../results.ts";
import { finish, memoryOf, start } from "./process.ts";

const MEMORY_SAMPLE_MS = 100;

/** From the start of the command to its end: creating the database, rollups, statistics and shutdown included. */
export async function importFile(dataDir: string, file: string): Promise<Imported> {
  const child = start(dataDir, ["import", "--json", file]);
  let peakMemory: number | undefined;
  const sampler = setInterval(() => {
    peakMemory = memoryOf(child, "VmHWM") ?? peakMemory;
  }, MEMORY_SAMPLE_MS);
  const { ms } = await timed(() => finish(child)).finally(() => clearInterval(sampler));

  const status = JSON.parse(await finish(start(dataDir, ["status", "--json"])));
  if (status.awaitingRollup > 0)
    throw new Error(`The import left ${status.awaitingRollup} records out of the rollups.`);
  return { records: status.activities, ms, bytes: status.bytes, peakMemory };
}

export async function exportStore(dataDir: string, path: string): Promise<void> {
  const file = await open(path, "w");
  await finish(start(dataDir, ["export"], ["ignore", file.fd, "inherit"])).finally(() => file.close());
}

/** `auditgraph serve` with its default settings. Its log goes to a file beside the store. */
export async function withServer<T>(
  dataDir: string,
  work: (url: string, server: ChildProcess) => Promise<T>,
): Promise<T> {
  const log = await open(`${dataDir}.log`, "w");
  const server = start(dataDir, ["serve", "--host", "127.0.0.1", "--port", "0"], ["ignore", "pipe", log.fd]);
  const ended = once(server, "exit");
  try {
    for await (const line of createInterface({ input: server.stdout as Readable })) {
      const [url] = /http:\S+/.exec(line) ?? [];
      if (url) return await work(url, server);
    }
    throw new Error(`auditgraph serve did not start. See ${dataDir}.log`);
  } finally {
    server.kill();
    await ended;
    await log.close();
  }
}
