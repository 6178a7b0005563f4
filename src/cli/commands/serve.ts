import type { Command } from "commander";
import { examples } from "../help.ts";
import { interruption } from "../interruption.ts";
import { findSources } from "../loading/find-sources.ts";
import { openPostgresLog, postgresLogOptions } from "../loading/postgres-log-options.ts";
import { summarize } from "../loading/summary.ts";
import { locate } from "../location.ts";
import { say } from "../output/terminal.ts";
import { addressOptions, runningOptions, settingOptions } from "../serving/options.ts";
import type { ServeOptions } from "../serving/serve.ts";
import { withStore } from "../with-store.ts";

export function serveCommand(program: Command): void {
  const command = program
    .command("serve")
    .summary("serve the API, GraphiQL and the dashboard")
    .description("Import the paths, if any, and serve the API, GraphiQL and the dashboard.")
    .argument("[path...]", "files or folders to import first")
    .addHelpText("after", examples("serve", "serve logs/ --port 8080 --retain 400d"))
    .action(serveLogs);
  for (const option of [...addressOptions(), ...runningOptions(), ...postgresLogOptions(), ...settingOptions()])
    command.addOption(option);
}

async function serveLogs(paths: string[], options: ServeOptions, command: Command): Promise<void> {
  const signal = interruption();
  const { loadSources } = await import("../loading/load.ts");
  const { serve } = await import("../serving/serve.ts");
  const { registerWebhook } = await import("../../store/findings/webhook-position.ts");
  const serverLog = await openPostgresLog(options);
  await withStore(
    await locate(command),
    async (store) => {
      // This comes first, so that the findings of the import count as new.
      if (options.webhook) await registerWebhook(store, options.webhook);
      if (paths.length > 0) {
        const startedAt = performance.now();
        const outcome = await loadSources(store, await findSources(paths), {
          signal,
          serverLog,
          outlastOutages: true,
        });
        if (outcome.unreadable > 0 && outcome.counts.imported + outcome.counts.duplicates === 0)
          throw new Error("Nothing could be imported.");
        say(summarize(outcome, startedAt));
      }
      await serve(store, options, signal);
    },
    { readConnections: options.readConnections, signal },
  );
}
