import { inputLogs } from "./logs.ts";
import { exportStore } from "./product/commands.ts";
import { ensureStore } from "./stages/import.ts";
import type { Workspace } from "./workspace.ts";

/** The peers read only plain JSON Lines without duplicates, which is what `export` makes of any logs. */
export async function plainLogs(workspace: Workspace): Promise<string> {
  if ("records" in workspace.input) return inputLogs(workspace);
  return workspace.keep("exported.ndjson", async (path) => exportStore(await ensureStore(workspace), path));
}
