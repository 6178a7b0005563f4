import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { examples } from "../help.ts";
import { print } from "../output/terminal.ts";

export function schemaCommand(program: Command): void {
  program
    .command("schema")
    .description("print the GraphQL schema, with its descriptions")
    .addHelpText("after", examples("schema > schema.graphql"))
    .action(printSchema);
}

async function printSchema(): Promise<void> {
  const packageFolder = dirname(createRequire(import.meta.url).resolve("auditgraph/package.json"));
  await print([await readFile(join(packageFolder, "schema.graphql"), "utf8")]);
}
