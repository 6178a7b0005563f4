// Writes the golden store of this version: npx tsx test/store/golden/write.ts
// It needs the programs of the oldest supported PostgreSQL, whose dumps every later one reads.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { graphql } from "graphql";
import { createContext } from "../../../src/graphql/execution/context.ts";
import { schema } from "../../../src/graphql/schema.ts";
import { createToken, digestOf } from "../../../src/store/access/tokens.ts";
import { openStore, type Store } from "../../../src/store/store.ts";
import { tokens } from "../../../src/store/tables/tokens.ts";
import { finishUpkeep } from "../../../src/store/upkeep/upkeep.ts";
import { Writer } from "../../../src/store/writing/writer.ts";
import { Node, programPath } from "../../cluster/support/node.ts";
import { ATTACK, PGAUDIT_ENTRIES, RECORDS, REJECT, REVIEW, TOKEN } from "./records.ts";

const POSTGRES = "15";

const MAIN = fileURLToPath(new URL("../../../src/cli/main.ts", import.meta.url));

async function reviewFinding(store: Store): Promise<void> {
  const contextValue = createContext({ store, reviewer: { name: REVIEW.by } });
  const { data } = await graphql({ schema, contextValue, source: "{ findings { nodes { id } } }" });
  const review = `id: "${data.findings.nodes[0].id}", status: ${REVIEW.status}, note: "${REVIEW.note}"`;
  const { errors } = await graphql({ schema, contextValue, source: `mutation { reviewFinding(${review}) { id } }` });
  if (errors) throw errors[0];
}

async function fill(databaseUrl: string): Promise<void> {
  for (const input of [ATTACK.join("\n"), PGAUDIT_ENTRIES[0]]) {
    execFileSync(process.execPath, ["--import", "tsx", MAIN, "import", "-", "--database-url", databaseUrl], { input });
  }
  const store = await openStore({ databaseUrl });
  try {
    await reviewFinding(store);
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
