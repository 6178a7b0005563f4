import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { compare, QUESTIONS, STAGES } from "./compare.ts";
import { runLoad } from "./load/run.ts";
import type { Input } from "./workspace.ts";

interface InputOptions {
  records: number;
  file?: string;
  workDir?: string;
}

const stageNames = Object.keys(STAGES);
const questionNames = QUESTIONS.map(({ name }) => name);

const program = new Command("npm run bench --")
  .description("Measure the built auditgraph beside its peers, and print Markdown. See bench/README.md.")
  .configureHelp({ showGlobalOptions: true })
  .option("--records <count>", "how many records to generate", parseCount, 1_000_000)
  .addOption(new Option("--file <path>", "use these logs instead").argParser(parsePath).conflicts("records"))
  .option("--work-dir <folder>", "keep the logs, the data and the results here between runs", parsePath)
  .option(
    "--only <stages>",
    `any of ${stageNames.join(",")}; or report, to run none`,
    listOf([...stageNames, "report"]),
  )
  .option(
    "--question <names>",
    "ask only these; the stage is then questions, unless --only says more",
    listOf(questionNames),
  )
  .action(({ only, question }: { only?: string[]; question?: string[] }) =>
    run((workDir, input) =>
      compare(workDir, input, only ?? (question ? ["questions"] : stageNames), question ?? questionNames),
    ),
  );

program
  .command("load")
  .description("ask and ingest at once through a restart of PostgreSQL")
  .option("--seconds <count>", "how long", parseCount, 300)
  .action(({ seconds }: { seconds: number }) => run((workDir, input) => runLoad(workDir, input, seconds)));

await program.parseAsync();

async function run(work: (workDir: string, input: Input) => Promise<boolean>): Promise<void> {
  const { records, file, workDir } = program.opts<InputOptions>();
  const folder = workDir ?? (await mkdtemp(join(tmpdir(), "auditgraph-bench-")));
  try {
    if (!(await work(folder, file ? { file } : { records }))) process.exitCode = 1;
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

function listOf(allowed: string[]): (text: string, earlier?: string[]) => string[] {
  return (text, earlier = []) => {
    const names = text.split(",");
    if (names.every((name) => allowed.includes(name))) return [...earlier, ...names];
    throw new InvalidArgumentError(`Expected any of ${allowed.join(", ")}.`);
  };
}
