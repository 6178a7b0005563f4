import { cpSync, existsSync } from "node:fs";
import { appendFile, mkdtemp } from "node:fs/promises";
import { join } from "node:path";
import { inject } from "vitest";
import { renameUnlessTaken } from "../../src/store/embedded/files.ts";
import { openStore } from "../../src/store/store.ts";

/**
 * Copies a store into a data folder. The first test that asks for a name makes that store, so that tests which need
 * none also run where no embedded server can.
 */
export async function copyStore(dataDir: string, name: string, create: (dataDir: string) => Promise<unknown>) {
  const template = join(inject("scratchFolder"), name);
  if (!existsSync(template)) {
    const draft = await mkdtemp(`${template}-`);
    await create(draft);
    await renameUnlessTaken(join(draft, "postgres"), template);
  }
  cpSync(template, join(dataDir, "postgres"), { recursive: true });
}

/** Takes a third of the time that initdb and the migrations do. */
export function copyEmptyStore(dataDir: string): Promise<void> {
  return copyStore(dataDir, "empty", async (draft) => {
    await (await openStore({ dataDir: draft })).close();
    // Tests kill processes and never the machine, so what the system has in its cache is not lost.
    await appendFile(join(draft, "postgres/postgresql.conf"), "fsync = off\n");
  });
}
