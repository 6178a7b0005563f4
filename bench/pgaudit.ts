// Compares the import of pgAudit's entries, in each form, with that of as many Cyral records.
// Usage: node --import tsx bench/pgaudit.ts [ENTRIES]
import { createWriteStream } from "node:fs";
import { chmod, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { generateLogs } from "../seeds/generate.ts";
import { FORMS, generateEntries } from "./pgaudit-logs.ts";
import { importFile } from "./product/commands.ts";

const count = Number(process.argv[2] ?? 1_000_000);
const inputs: [name: string, lines: Iterable<string>][] = [
  ["Cyral records", generateLogs({ count, days: 30 })],
  ...FORMS.map((form): [string, Iterable<string>] => [`pgAudit, ${form}`, generateEntries(form, count)]),
];

function* withLineFeeds(lines: Iterable<string>): Generator<string> {
  for (const line of lines) yield `${line}\n`;
}

console.log(
  "| Log | Entries a second | Activities | Stored bytes an activity | Peak memory |\n| --- | --- | --- | --- | --- |",
);
for (const [name, lines] of inputs) {
  const folder = await mkdtemp(join(tmpdir(), "auditgraph-bench-"));
  try {
    // Under root, the embedded server runs as another user.
    await chmod(folder, 0o755);
    const file = join(folder, "input.log");
    await pipeline(withLineFeeds(lines), createWriteStream(file));
    const { records, ms, bytes, peakMemory } = await importFile(join(folder, "store"), file);
    const memory = peakMemory ? `${Math.round(peakMemory / 2 ** 20)} MB` : "";
    console.log(
      `| ${name} | ${Math.round((count * 1000) / ms)} | ${records} | ${Math.round(bytes / records)} | ${memory} |`,
    );
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
