import type { Command } from "commander";
import type { Reject } from "../../store/writing/rejects.ts";
import { examples } from "../help.ts";
import { locate } from "../location.ts";
import { print, printable, printableLines, say } from "../output/terminal.ts";
import { withStore } from "../with-store.ts";

export function rejectsCommand(program: Command): void {
  program
    .command("rejects")
    .description("list what could not be read, with its source, line and cause")
    .option("--json", "print one JSON object a line, with the exact original text")
    .addHelpText("after", examples("rejects", "rejects --json > rejects.ndjson"))
    .action(listRejects);
}

async function listRejects({ json }: { json?: boolean }, command: Command): Promise<void> {
  const { readRejects } = await import("../../store/writing/rejects.ts");
  await withStore(await locate(command), (store) => print(formatAll(readRejects(store), json ? asJson : asText)));
}

async function* formatAll(rejects: AsyncIterable<Reject>, format: (reject: Reject) => string): AsyncIterable<string> {
  let isEmpty = true;
  for await (const reject of rejects) {
    isEmpty = false;
    yield `${format(reject)}\n`;
  }
  if (isEmpty) say("Nothing has been rejected.");
}

function asJson({ source, line, cause, text }: Reject): string {
  return printable(JSON.stringify({ source, line, cause, text }));
}

function asText({ source, line, cause, text }: Reject): string {
  return `${printable(`${source}:${line}: ${cause}`)}\n${printableLines(text).replace(/^/gm, "    ")}`;
}
