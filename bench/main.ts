import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Argument, Command, InvalidArgumentError, Option } from "commander";
import { note } from "./measure.ts";
import { reportAll } from "./report/comparison.ts";
import { failuresIn } from "./results.ts";
import { STAGES, type StageOptions } from "./stages/index.ts";
import { type Input, readAllResults, Workspace } from "./workspace.ts";

interface Options extends StageOptions {
  records: number;
  days: number;
  habits?: boolean;
  file?: string;
  workDir?: string;
}

const STAGE_NAMES = Object.keys(STAGES);

await new Command("npm run bench --")
  .description("Measure the built auditgraph beside its peers, and print Markdown. See bench/README.md.")
  .addArgument(new Argument("[stages...]", "what to run; by default all but load").choices([...STAGE_NAMES, "report"]))
  .option("--records <count>", "how many records to generate", parseCount, 1_000_000)
  .option("--days <count>", "how many days they cover", parseCount, 30)
  .option("--habits", "generate them with the habits of real applications")
  .addOption(
    new Option("--file <path>", "use these logs instead").argParser(parsePath).conflicts(["records", "days", "habits"]),
  )
  .option("--work-dir <folder>", "keep the logs, the data and the results here between runs", parsePath)
  .option("--resume", "skip the stages and questions that have a result")
  .option("--seed <number>", "which questions are drawn", parseCount, 1)
  .option("--drawn <count>", "how many are drawn", parseCount, 60)
  .option("--question <names>", "ask only these, with commas between", (text) => text.split(","))
  .option("--runs <count>", "timed runs of each question", parseCount, 5)
  .option("--seconds <count>", "how long the load run lasts", parseCount, 300)
  .action(run)
  .parseAsync();

async function run(stages: string[], options: Options): Promise<void> {
  const { records, days, habits = false, file, workDir } = options;
  const input: Input = file ? { file } : { records, days, habits };
  const folder = workDir ?? (await mkdtemp(join(tmpdir(), "auditgraph-bench-")));
  try {
    const workspace = new Workspace(folder, input);
    for (const [name, stage] of Object.entries(STAGES)) {
      if (stages.length > 0 ? !stages.includes(name) : name === "load") continue;
      note(`stage: ${name}`);
      await stage(workspace, options);
    }
    console.log(reportAll(readAllResults(folder)).trimEnd());
    for (const failure of failuresIn(workspace.results)) {
      console.error(`\n${failure}`);
      process.exitCode = 1;
    }
  } finally {
    if (!workDir) await rm(folder, { recursive: true, force: true });
  }
}

function parseCount(text: string): number {
  const count = Number(text.replace(/[,_]/g, ""));
  if (Number.isInteger(count) && count > 0) return count;
  throw new InvalidArgumentError("Expected a whole number, such as 1000000 or 1e6.");
}

// npm runs scripts in the package's folder, and says here where the user was.
function parsePath(text: string): string {
  return resolve(process.env.INIT_CWD ?? ".", text);
}
