import { readFile } from "node:fs/promises";
import { text as readText } from "node:stream/consumers";
import { type Command, Option } from "commander";
import { parseJsonObject } from "../arguments.ts";
import { describeFailure, EXIT, UsageError } from "../failure.ts";
import { examples } from "../help.ts";
import { interruption } from "../interruption.ts";
import { locate } from "../location.ts";
import type { QueryOptions } from "../querying/answer.ts";
import { withStore } from "../with-store.ts";

export function queryCommand(program: Command): void {
  program
    .command("query")
    .description("answer a GraphQL query")
    .argument("<query>", "GraphQL text, a file that holds it, or - for standard input")
    .option("--variables <json>", "the query's variables", parseJsonObject)
    .option("--operation <name>", "the operation to run, if there are several")
    .addOption(
      new Option("--format <format>", "json is the GraphQL response; csv follows cursors to the last row")
        .choices(["table", "json", "csv"])
        .default(process.stdout.isTTY ? "table" : "json", "table on a terminal, else json"),
    )
    .option("--explain", "also show how it was answered: sources, SQL and time")
    .addHelpText(
      "after",
      examples(
        "query '{ breakdown(by: [REPO], limit: 5) { name stats { count } } }'",
        "query --format csv '{ violations { nodes { time severity policyName } } }' > violations.csv",
        `query 'query ($from: DateTime) { stats(filter: { from: $from }) { count } }' --variables '{"from": "now-7d"}'`,
      ),
    )
    .action(runQuery);
}

async function runQuery(argument: string, options: QueryOptions, command: Command): Promise<void> {
  const source = await readSource(argument);
  const signal = interruption();
  const { answer } = await import("../querying/answer.ts");
  const isAnswered = await withStore(await locate(command), (store) => answer(store, source, options, signal));
  if (!isAnswered) process.exitCode = EXIT.failed;
}

async function readSource(argument: string): Promise<string> {
  if (argument === "-") return readText(process.stdin);
  if (argument.includes("{")) return argument;
  return readFile(argument, "utf8").catch((error: unknown) => {
    throw new UsageError(
      `"${argument}" is neither GraphQL text nor a file that can be read (${describeFailure(error)}).`,
    );
  });
}
