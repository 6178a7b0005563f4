import type { Command } from "commander";
import { examples } from "../help.ts";
import { describeLocation, locate } from "../location.ts";
import { formatFields } from "../output/fields.ts";
import { countOf, formatBytes, formatCount } from "../output/format.ts";
import { print, printJson } from "../output/terminal.ts";
import { withStore } from "../with-store.ts";

const PROGRAM_SOURCES = { machine: "the machine's own", npm: "the copy from npm" };

export function statusCommand(program: Command): void {
  program
    .command("status")
    .description("show where the data is, its span, counts and size")
    .option("--json", "print it as JSON")
    .addHelpText("after", examples("status", "status --json"))
    .action(showStatus);
}

async function showStatus({ json }: { json?: boolean }, command: Command): Promise<void> {
  const { formatInstant } = await import("../../model/time.ts");
  const { readStatus } = await import("../../store/upkeep/status.ts");
  const { describePrograms } = await import("../../store/embedded/index.ts");
  const location = await locate(command);
  const status = await withStore(location, readStatus);
  const programs = "dataDir" in location ? await describePrograms(location.dataDir) : null;
  const [firstSeen, lastSeen] = [status.firstSeen, status.lastSeen].map((at) => (at === null ? at : formatInstant(at)));

  if (json) return printJson({ location: describeLocation(location), ...status, firstSeen, lastSeen, programs });
  const traits = [status.postgres, "dataDir" in location && "embedded", status.distributed && "distributed by Citus"];
  await print(
    formatFields({
      Location: describeLocation(location),
      PostgreSQL: traits.filter(Boolean).join(", "),
      ...(programs && { Programs: `${programs.folder} (${PROGRAM_SOURCES[programs.source]})` }),
      Activities: formatCount(status.activities),
      Span: firstSeen ? `${firstSeen} to ${lastSeen}` : "none yet",
      Size: formatBytes(status.bytes),
      Rollups: status.awaitingRollup
        ? `${countOf(status.awaitingRollup, "activity", "activities")} behind`
        : "up to date",
      Rejects: formatCount(status.rejects),
    }),
  );
}
