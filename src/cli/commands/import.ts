import type { Command } from "commander";
import type { PostgresLogOptions } from "../../ingest/pgaudit/reader.ts";
import { EXIT } from "../failure.ts";
import { examples } from "../help.ts";
import { interruption } from "../interruption.ts";
import { findSources } from "../loading/find-sources.ts";
import { openPostgresLog, postgresLogOptions } from "../loading/postgres-log-options.ts";
import { summarize } from "../loading/summary.ts";
import { locate } from "../location.ts";
import { countOf } from "../output/format.ts";
import { print } from "../output/terminal.ts";
import { withStore } from "../with-store.ts";

interface ImportOptions extends PostgresLogOptions {
  json?: boolean;
  follow?: boolean;
}

export function importCommand(program: Command): void {
  const command = program
    .command("import")
    .summary("store logs from files, folders or standard input")
    .description("Store logs, in any form that shippers save them. Importing twice adds nothing.")
    .argument("<path...>", "files, folders, or - for standard input")
    .option("--follow", "keep reading as files grow, rotate or appear, and wait for a database that is down")
    .option("--json", "print the four counts as JSON")
    .addHelpText("after", examples("import logs/", "import --json - < logs/activity.log", "import --follow logs/"))
    .action(importLogs);
  for (const option of postgresLogOptions()) command.addOption(option);
}

async function importLogs(paths: string[], options: ImportOptions, command: Command): Promise<void> {
  const startedAt = performance.now();
  const signal = interruption();
  const { followPaths, loadSources } = await import("../loading/load.ts");
  const serverLog = await openPostgresLog(options);
  const outcome = await withStore(
    await locate(command),
    async (store) =>
      options.follow
        ? followPaths(store, paths, signal, serverLog)
        : loadSources(store, await findSources(paths), { signal, serverLog, outlastOutages: false }),
    { signal },
  );

  const { counts, unreadable } = outcome;
  await print(options.json ? JSON.stringify(counts) : summarize(outcome, startedAt));
  if (signal.aborted && !options.follow) throw new Error("Interrupted. Run the import again to store the rest.");
  if (unreadable > 0) throw new Error(`${countOf(unreadable, "file")} could not be read.`);
  if (counts.rejected > 0) process.exitCode = EXIT.someRejected;
}
