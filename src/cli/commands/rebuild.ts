import type { Command } from "commander";
import { examples } from "../help.ts";
import { locate } from "../location.ts";
import { say } from "../output/terminal.ts";
import { withStore } from "../with-store.ts";

export function rebuildCommand(program: Command): void {
  program
    .command("rebuild")
    .description("build the rollups again from the records")
    .addHelpText("after", examples("rebuild"))
    .action(rebuild);
}

async function rebuild(_options: object, command: Command): Promise<void> {
  const { rebuildRollups } = await import("../../store/upkeep/upkeep.ts");
  const { rebuildFindings } = await import("../../detect/judge.ts");
  await withStore(await locate(command), async (store) => {
    await rebuildRollups(store);
    await rebuildFindings(store);
  });
  say("Rebuilt the rollups.");
}
