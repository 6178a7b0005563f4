import type { Command } from "commander";
import { UsageError } from "../failure.ts";
import { examples } from "../help.ts";
import { locate } from "../location.ts";
import { say } from "../output/terminal.ts";
import { withStore } from "../with-store.ts";

export function distributeCommand(program: Command): void {
  program
    .command("distribute")
    .description("spread an existing store over the workers of a Citus cluster")
    .addHelpText("after", examples("distribute --database-url postgres://auditgraph@coordinator/auditgraph"))
    .action(distributeStore);
}

async function distributeStore(_options: object, command: Command): Promise<void> {
  const location = await locate(command);
  if ("dataDir" in location)
    throw new UsageError("The embedded server has no Citus. Give a coordinator's --database-url.");
  const { distribute } = await import("../../store/citus/distribute.ts");
  await withStore(location, distribute);
  say("The store is distributed.");
}
