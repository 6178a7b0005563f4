import type { Command } from "commander";
import { checkFilter, parseJsonObject } from "../arguments.ts";
import { examples } from "../help.ts";
import { locate } from "../location.ts";
import { print, printable } from "../output/terminal.ts";
import { withStore } from "../with-store.ts";

export function exportCommand(program: Command): void {
  program
    .command("export")
    .description("print the stored records as JSON Lines, oldest first")
    .option("--filter <json>", "an ActivityFilter that the records must match", parseJsonObject)
    .addHelpText(
      "after",
      examples("export > all.ndjson", `export --filter '{"from": "now-7d", "policyViolated": true}'`),
    )
    .action(exportLogs);
}

async function exportLogs({ filter }: { filter?: unknown }, command: Command): Promise<void> {
  await checkFilter(filter);
  const { exportRecords } = await import("../../graphql/execution/export-records.ts");
  await withStore(await locate(command), (store) => print(asLines(exportRecords(store, filter))));
}

async function* asLines(batches: AsyncIterable<string[]>): AsyncIterable<string> {
  for await (const records of batches) yield records.map((record) => `${printable(record)}\n`).join("");
}
