import { getTableName } from "drizzle-orm";
import { describe, expect, onTestFinished, test } from "vitest";
import { dictionaryTables } from "../../src/store/tables/dictionaries.ts";
import { periodTables } from "../../src/store/tables/rollups.ts";
import { readStatus } from "../../src/store/upkeep/status.ts";
import { Sandbox } from "../cli/support/sandbox.ts";
import { exported } from "../store/exported.ts";
import { createDatabase, execute, formCluster } from "../support/database.ts";
import { openTestStore } from "../support/store.ts";
import { answersOf, LOGS } from "./support/questions.ts";

async function expectDistributed(url: string): Promise<void> {
  const tables = await execute(
    url,
    `SELECT relname AS name, citus_table_type AS type, colocation_id AS colocation
     FROM citus_tables JOIN pg_class ON oid = table_name`,
  );
  const partitions = await execute(
    url,
    "SELECT relname AS name FROM pg_partition_tree('auditgraph.activity_rows') JOIN pg_class ON oid = relid",
  );
  const namesOf = (type: string) => tables.filter((table) => table.type === type).map(({ name }) => name);
  expect(namesOf("reference").sort()).toEqual(Object.values(dictionaryTables).map(getTableName).sort());
  expect(namesOf("distributed").sort()).toEqual(
    [...partitions.map(({ name }) => name), ...periodTables.map(getTableName)].sort(),
  );
  expect(new Set(tables.filter(({ type }) => type === "distributed").map(({ colocation }) => colocation)).size).toBe(1);

  const shards = await execute(
    url,
    "SELECT result::int FROM run_command_on_shards('auditgraph.activity_rows', 'SELECT count(*) FROM %s')",
  );
  expect(shards.filter(({ result }) => result > 0).length).toBeGreaterThan(1);
  expect(shards.reduce((sum, { result }) => sum + result, 0)).toBe(LOGS.length);
}

describe.runIf(process.env.CITUS_URL)("on a cluster", { timeout: 600_000 }, () => {
  test("a new store is distributed: large tables co-located, dictionaries on every node", async () => {
    const api = await openTestStore(LOGS);
    onTestFinished(api.close);
    await expectDistributed(api.url);
  });

  test("distribute converts a store that holds data, under a running reader and writer", async () => {
    const database = await createDatabase({ isCluster: false });
    const api = await openTestStore(LOGS, database);
    onTestFinished(api.close);
    await api.refresh();
    const before = { answers: await answersOf(api), records: await exported(api.store) };
    const box = await Sandbox.embedded();
    box.env.DATABASE_URL = database.url;
    expect(await box.run("distribute")).toMatchObject({ status: 1, stderr: expect.stringContaining("no citus") });

    await formCluster(database.url, database.workers);
    expect(await box.json("status", "--json")).toMatchObject({ distributed: false });
    await box.output("distribute");
    await expectDistributed(database.url);
    expect({ answers: await answersOf(api), records: await exported(api.store) }).toEqual(before);

    await box.output("distribute");
    const nextMonth = LOGS[0].replaceAll("2025-03-", "2025-04-");
    expect(await api.load([...LOGS, nextMonth])).toMatchObject({ imported: 1, duplicates: LOGS.length });
    expect(await readStatus(api.store)).toMatchObject({ distributed: true, activities: LOGS.length + 1 });
  });
});
