import { join } from "node:path";
import type { Command } from "commander";
import type { Source } from "../../ingest/sources/sources.ts";
import { examples } from "../help.ts";
import { interruption } from "../interruption.ts";
import { locateDataDir } from "../location.ts";
import { formatCount } from "../output/format.ts";
import { say } from "../output/terminal.ts";
import { addressOptions, type ServerOptions } from "../serving/options.ts";
import { withStore } from "../with-store.ts";

// The company is small, so that each identity is active often enough to have usual days.
const SAMPLE = { count: 50_000, days: 30, users: 60, services: 12, repos: 12, incidents: true };
const LINES_PER_CHUNK = 200;
// Later than any time that an activity can have.
const END_OF_TIME = BigInt(Date.UTC(2201, 0)) * 1_000_000n;

export function demoCommand(program: Command): void {
  const command = program
    .command("demo")
    .summary("serve generated sample logs that end today")
    .description(
      "Serve generated sample logs that end today. They are made anew on each run, in an embedded server " +
        "of their own in the data folder's demo/, so real data is never touched, whatever DATABASE_URL says.",
    )
    .addHelpText("after", examples("demo", "demo --port 8080"))
    .action(serveDemo);
  for (const option of addressOptions()) command.addOption(option);
}

async function serveDemo(options: ServerOptions, command: Command): Promise<void> {
  const signal = interruption();
  const dataDir = join(await locateDataDir(command), "demo");
  if (command.optsWithGlobals().databaseUrl) say("The demo leaves your database alone. `auditgraph serve` serves it.");
  say(`Generating ${formatCount(SAMPLE.count)} sample activities, with three incidents, in ${dataDir}`);

  const { prune } = await import("../../store/upkeep/prune.ts");
  const { loadSources } = await import("../loading/load.ts");
  const { serve } = await import("../serving/serve.ts");
  await withStore({ dataDir }, async (store) => {
    await prune(store, END_OF_TIME);
    const sample: Source = { name: "sample logs", size: undefined, open: sampleLogs };
    const { unreadable } = await loadSources(store, [sample], { signal, outlastOutages: false });
    if (unreadable > 0) throw new Error("The sample logs could not be generated.");
    await serve(store, { ...options, logLevel: "warn" }, signal);
  });
}

async function* sampleLogs(): AsyncIterable<Uint8Array> {
  const { generateLogs } = await import("../../../seeds/generate.ts");
  const lines: string[] = [];
  for (const line of generateLogs({ ...SAMPLE, end: new Date() })) {
    if (lines.push(`${line}\n`) === LINES_PER_CHUNK) yield Buffer.from(lines.splice(0).join(""));
  }
  yield Buffer.from(lines.join(""));
}
