import type { Command } from "commander";
import { checkOption } from "../failure.ts";
import { examples } from "../help.ts";
import { locate } from "../location.ts";
import { countOf } from "../output/format.ts";
import { print, say } from "../output/terminal.ts";
import { withStore } from "../with-store.ts";

export function pruneCommand(program: Command): void {
  program
    .command("prune")
    .description("delete older activities and rejects, and what only they refer to")
    .requiredOption("--before <time>", "a date, an RFC 3339 time, or a time such as now-400d")
    .option("--yes", "delete them; without it, only say what would be deleted")
    .addHelpText("after", examples("prune --before 2025-01-01", "prune --before now-400d --yes"))
    .action(pruneActivities);
}

async function pruneActivities(options: { before: string; yes?: boolean }, command: Command): Promise<void> {
  const { currentInstant, formatInstant } = await import("../../model/time.ts");
  const { parseInstant } = await import("../../query/time/instant.ts");
  const { countBefore, prune } = await import("../../store/upkeep/prune.ts");
  const { countRejectsBefore } = await import("../../store/writing/rejects.ts");
  const before = checkOption("--before", () => parseInstant(options.before, currentInstant()));

  const [count, rejects] = await withStore(await locate(command), async (store): Promise<[number, number]> => {
    const rejects = await countRejectsBefore(store, before);
    if (!options.yes) return [await countBefore(store, before), rejects];
    const deleted = await prune(store, before);
    const { updateFindings } = await import("../../detect/judge.ts");
    await updateFindings(store);
    return [deleted, rejects];
  });
  const activities = `${countOf(count, "activity", "activities")} before ${formatInstant(before)}`;
  await print(`${options.yes ? "Deleted" : "Would delete"} ${activities}.`);
  if (rejects > 0) await print(`${options.yes ? "Deleted" : "Would delete"} ${countOf(rejects, "reject")} too.`);
  if (!options.yes && count + rejects > 0) say("Add --yes to delete them. It cannot be undone.");
}
