import type { Command } from "commander";
import { examples } from "../help.ts";
import { interruption } from "../interruption.ts";
import { locate } from "../location.ts";
import { reportProgress } from "../output/long-work.ts";
import { say } from "../output/terminal.ts";
import { withStore } from "../with-store.ts";

export function rebuildCommand(program: Command): void {
  program
    .command("rebuild")
    .description("make everything that is derived anew from the stored records")
    .addHelpText("after", examples("rebuild"))
    .action(rebuildStore);
}

async function rebuildStore(_options: object, command: Command): Promise<void> {
  const signal = interruption();
  const { rebuild } = await import("../../store/upgrade/rebuild.ts");
  const { rebuildFindings } = await import("../../detect/judge.ts");
  await withStore(
    await locate(command),
    async (store) => {
      await rebuild(store.pool, { onProgress: reportProgress(), signal }).catch((error: unknown) => {
        throw signal.aborted ? new Error("Interrupted. Run rebuild again to carry on.") : error;
      });
      await rebuildFindings(store);
    },
    { signal },
  );
  say("Rebuilt the dictionaries, rollups and findings.");
}
