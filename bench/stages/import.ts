import { inputLogs, unrepeatingLogs } from "../logs.ts";
import { importFile } from "../product/commands.ts";
import type { Workspace } from "../workspace.ts";

const MAX_UNREPEATING = 1_000_000;

/** Our store of the logs, imported and measured the first time. */
export function ensureStore(workspace: Workspace): Promise<string> {
  return workspace.keep("store", async (dataDir) => {
    const { input } = workspace;
    const load = await importFile(dataDir, await inputLogs(workspace));
    if ("records" in input && load.records !== input.records) {
      throw new Error(`${load.records} of ${input.records} records were stored.`);
    }
    workspace.save({ import: load });
  });
}

export async function measureImport(workspace: Workspace): Promise<void> {
  await workspace.discard("store");
  await ensureStore(workspace);
}

export async function measureMemory(workspace: Workspace): Promise<void> {
  const count = Math.min(MAX_UNREPEATING, "records" in workspace.input ? workspace.input.records : MAX_UNREPEATING);
  const file = await unrepeatingLogs(workspace, count);
  await workspace.discard("unrepeating-store");
  workspace.save({ memory: await importFile(workspace.path("unrepeating-store"), file) });
  await workspace.discard("unrepeating-store");
}
