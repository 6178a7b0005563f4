import { type Command, Option } from "commander";
import { FINDING_SEVERITIES, REVIEW_STATUSES, SIGNAL_KINDS } from "../../model/findings.ts";
import { parseChoice, parseChoices } from "../arguments.ts";
import { checkOption } from "../failure.ts";
import { examples } from "../help.ts";
import { locate } from "../location.ts";
import type { FindingsOptions } from "../querying/list-findings.ts";
import { withStore } from "../with-store.ts";

export function findingsCommand(program: Command): void {
  program
    .command("findings")
    .description("list what deserves a look, the latest day first")
    .option("--from <time>", "a date, an RFC 3339 time, or a time such as now-1d (default: the first day)")
    .option("--to <time>", "the same, for the end")
    .option("--severity <list>", `any of ${FINDING_SEVERITIES.join(",")}`, parseChoices(FINDING_SEVERITIES))
    .option("--status <list>", `any of ${REVIEW_STATUSES.join(",")}`, parseChoices(REVIEW_STATUSES))
    .option("--kind <list>", "kinds of signal, such as BULK_READ,SWEEP", parseChoices(Object.keys(SIGNAL_KINDS)))
    .option("--subject <name>", "an identity, client host, repo or sidecar")
    .option(
      "--fail-on <severity>",
      "end with status 1 if a listed finding is open and at least this severe",
      parseChoice(FINDING_SEVERITIES),
    )
    .addOption(
      new Option("--format <format>", "json also has each signal, with the filter for its evidence")
        .choices(["table", "json", "csv"])
        .default("table"),
    )
    .addHelpText(
      "after",
      examples(
        "findings --severity medium,high --status open",
        "findings --from now-30d --format csv > findings.csv",
        "findings --from now-1d --fail-on high",
      ),
    )
    .action(showFindings);
}

async function showFindings(options: FindingsOptions, command: Command): Promise<void> {
  const { currentInstant } = await import("../../model/time.ts");
  const { parseInstant } = await import("../../query/time/instant.ts");
  for (const name of ["from", "to"] as const) {
    const time = options[name];
    if (time !== undefined) checkOption(`--${name}`, () => parseInstant(time, currentInstant()));
  }
  const { listFindings } = await import("../querying/list-findings.ts");
  await withStore(await locate(command), (store) => listFindings(store, options));
}
