import { spawnSync } from "node:child_process";
import { describe, expect, onTestFinished, test } from "vitest";
import { createDatabase } from "../support/database.ts";
import { readPage, shellBlocks } from "./support/documents.ts";
import { expectExactly, sampleLogs } from "./support/records.ts";
import { Sandbox } from "./support/sandbox.ts";

const lines = sampleLogs(1000);

/** Fills the store, and runs the commands under a heading of the operations page. */
async function follow(box: Sandbox, heading: string): Promise<void> {
  await box.run("import", box.write("a.log", [...lines, '{"activityId":"timeless"}']));
  await box.output("token", "create", "reader");
  const [script] = shellBlocks(readPage("docs/operations.md").split(`\n### ${heading}\n`)[1]);
  const { status, stderr } = await box.shell(script).ended;
  expect(status, stderr).toBe(0);
}

async function expectEverything(box: Sandbox): Promise<void> {
  await expectExactly(await box.open(), lines);
  expect(await box.json("token", "list", "--json")).toMatchObject([{ name: "reader" }]);
  expect(await box.json("status", "--json")).toMatchObject({ rejects: 1 });
  const more = sampleLogs(1001).slice(-10);
  expect(await box.json("import", "--json", box.write("b.log", [...lines, ...more]))).toMatchObject({
    imported: 10,
    duplicates: 1000,
  });
}

describe("a backup made as the operations page says restores", () => {
  test("from an export", async () => {
    const box = await Sandbox.create();
    await follow(box, "Export");
    const original = await box.output("export");
    Object.assign(box.env, { DATABASE_URL: undefined, AUDITGRAPH_DATA_DIR: `${box.folder}/restored` });
    await expectExactly(await box.open(), lines);
    expect(await box.output("export")).toBe(original);
  });

  test("from a copy of the data folder", async () => {
    const box = await Sandbox.withoutStore();
    await follow(box, "A copy of the data folder");
    box.env.AUDITGRAPH_DATA_DIR = `${box.folder}/copy`;
    await expectEverything(box);
  });

  test("from pg_dump", async ({ skip }) => {
    const box = await Sandbox.create();
    const { postgres, distributed } = await box.json("status", "--json");
    const [dumper = "0"] = /\d+/.exec(spawnSync("pg_dump", ["--version"], { encoding: "utf8" }).stdout) ?? [];
    skip(
      distributed || Number(dumper) < Number.parseInt(postgres, 10),
      "needs a plain server and a pg_dump as new as it",
    );

    const target = await createDatabase();
    onTestFinished(target.drop);
    box.env.NEW_DATABASE_URL = target.url;
    await follow(box, "pg_dump");
    box.env.DATABASE_URL = target.url;
    await expectEverything(box);
  });
});
