// Writes the golden store of this version: npx tsx test/store/golden/write.ts
// It needs the programs of the oldest supported PostgreSQL, whose dumps every later one reads.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createToken, digestOf } from "../../../src/store/access/tokens.ts";
import { openStore } from "../../../src/store/store.ts";
import { tokens } from "../../../src/store/tables/tokens.ts";
import { finishUpkeep } from "../../../src/store/upkeep/upkeep.ts";
import { Writer } from "../../../src/store/writing/writer.ts";
import { Node, programPath } from "../../cluster/support/node.ts";
import { RECORDS, REJECT, TOKEN } from "./records.ts";

const POSTGRES = "15";

async function fill(databaseUrl: string): Promise<void> {
  const store = await openStore({ databaseUrl });
  try {
    const writer = new Writer(store);
    const items = RECORDS.map((text, index) => ({ kind: "activity", line: index + 1, text }));
    await writer.write(REJECT.source, items.slice(0, -1));
    await finishUpkeep(store);
    // The last record is left for the next upkeep, as in a store that was stopped while in use.
    await writer.write(REJECT.source, [...items.slice(-1), { kind: "rejected", ...REJECT }]);
    await createToken(store, TOKEN);
    await store.db.update(tokens).set({ digest: digestOf(TOKEN.secret) });
  } finally {
    await store.close();
  }
}

const pgDump = (...args: string[]) => execFileSync(programPath("pg_dump"), args, { encoding: "utf8" });

const { version } = JSON.parse(readFileSync(new URL("../../../package.json", import.meta.url), "utf8"));
const file = fileURLToPath(new URL(`${version}.sql`, import.meta.url));
if (existsSync(file)) throw new Error(`${file} exists. Delete it only if version ${version} was never released.`);
if (!pgDump("--version").includes(`) ${POSTGRES}.`)) throw new Error(`pg_config must be PostgreSQL ${POSTGRES}'s.`);

const node = await Node.create();
try {
  await fill(node.url);
  const dump = pgDump("--rows-per-insert=100", "--no-owner", "--no-privileges", node.url);
  // Without comments, and without the commands that only psql knows.
  const statements = dump.replace(/^(--.*|\\(un)?restrict .*|)\n/gm, "");
  writeFileSync(file, `-- Written by write.ts. Do not edit.\n${statements}`);
  console.log(`Wrote ${file}`);
} finally {
  await node.remove();
}
