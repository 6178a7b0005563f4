import { sql } from "drizzle-orm";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { postgresLog } from "../../../src/ingest/pgaudit/reader.ts";
import { execute } from "../../../src/store/db/connections.ts";
import { type PackedRecord, RECORD_PARTS, unpackRecord } from "../../../src/store/packing/unpack-record.ts";
import { activities } from "../../../src/store/tables/activities.ts";
import { MergingWriter } from "../../../src/store/writing/merging-writer.ts";
import { openTestStore, type TestStore } from "../../support/store.ts";
import { FORMS, type Form, hasPgaudit, logsOfRealServer, recordedLogs } from "./server.ts";
import { causesIn, linesOf, outlineOf, readItems, recordsIn } from "./support.ts";
import { ACCOUNTS, PGBENCH, STEPS } from "./workload.ts";

let logs: Record<Form, string>;
let db: TestStore;
let writer: MergingWriter;

/** Each call is a run of its own. The tests share a store, and each names its own repo. */
const importLog = async (repo: string, log: string, to = writer) =>
  to.write("log", await readItems(log, postgresLog({ repo })));

async function stored(repo: string) {
  const rows = await execute<PackedRecord>(
    db.store.pool,
    sql`select a.*, ${RECORD_PARTS} from ${activities} as a order by a."time", a.key`,
  );
  return rows.map((row) => JSON.parse(unpackRecord(row))).filter((record) => record.repo.name === repo);
}

const ask = (filter: object, field: string) => db.query(`query ($filter: ActivityFilter) { ${field} }`, { filter });

beforeAll(async () => {
  if (process.env.REQUIRE_PGAUDIT && !hasPgaudit) throw new Error("Install postgresql-15 and postgresql-15-pgaudit.");
  [logs, db] = await Promise.all([hasPgaudit ? logsOfRealServer() : recordedLogs(), openTestStore()]);
  writer = new MergingWriter(db.store);
  for (const form of FORMS) await importLog(form, logs[form]);
  await db.refresh();
}, 120_000);
afterAll(() => db?.close());

describe.each(FORMS)("%s", (form) => {
  const repo = { repo: { eq: form } };

  it.each(Object.keys(ACCOUNTS))("gives each statement of %s once, as it was run", async (account) => {
    const logsRows = account.startsWith("counting");
    const expected = STEPS.flatMap((step) =>
      [{ ...step, ...(logsRows && step.withRows) }, ...(step.nested ?? [])].map((part) => ({
        statement: part.statement ?? step.sql,
        type: part.type,
        datasets: part.datasets ?? [],
        rows: logsRows && !part.error ? (part.rows ?? 0) : null,
        error: part.error ?? null,
        isRefusal: part.isRefusal ?? false,
      })),
    );
    const { activities } = await ask(
      { ...repo, repoUser: { eq: account }, activityType: { eq: "query" } },
      `activities(filter: $filter, first: 100) { nodes { activityTypes response { records message }
        request { statement statementType datasetsAccessed { dataset accessType } } } }`,
    );
    const found = activities.nodes.map(({ activityTypes, request, response }) => ({
      statement: request.statement,
      type: request.statementType,
      datasets: request.datasetsAccessed.map(({ dataset, accessType }) => `${dataset} ${accessType}`).sort(),
      // DO is logged before it runs, and so with its 0 rows even if it fails.
      rows: response.message ? null : response.records,
      error: response.message,
      isRefusal: activityTypes.includes("authorizationFailure"),
    }));
    const inOrder = (all: object[]) => all.map((one) => JSON.stringify(one)).sort();
    expect(inOrder(found)).toEqual(inOrder(expected));
  });

  it("counts what pgbench did, by table", async () => {
    const { breakdown } = await ask(
      { ...repo, repoUser: { eq: "bench" } },
      "breakdown(filter: $filter, by: [DATASET, ACCESS_TYPE]) { key { dataset accessType } stats { count records { sum } } }",
    );
    const each = PGBENCH.clients * PGBENCH.transactions;
    expect(
      Object.fromEntries(
        breakdown.map(({ key, stats }) => [`${key.dataset} ${key.accessType}`, [stats.count, stats.records.sum]]),
      ),
    ).toEqual({
      "public.pgbench_accounts read": [each, each],
      "public.pgbench_accounts update": [each, each],
      "public.pgbench_branches read": [1, 1],
      "public.pgbench_branches update": [each, each],
      "public.pgbench_history create": [each, each],
      "public.pgbench_tellers update": [each, each],
    });
  });

  it("gives each connection its login, its disconnection and its client", async () => {
    const records = (await stored(form)).filter(
      ({ identity }) => identity.repoUser === "bench" || identity.repoUser in ACCOUNTS,
    );
    const sessions = new Set(records.map(({ client }) => client.connectionId));
    const idsOf = (type: string) =>
      records
        .filter(({ activityTypes }) => activityTypes[0] === type)
        .map(({ client }) => client.connectionId)
        .sort();
    // pgbench opens one more to look at its tables.
    expect(sessions.size).toBe(PGBENCH.clients + 1 + Object.keys(ACCOUNTS).length);
    expect(idsOf("newConnection")).toEqual([...sessions].sort());
    expect(idsOf("closedConnection")).toEqual([...sessions].sort());
    for (const { identity, client, repo, request } of records) {
      const applicationName = identity.repoUser === "bench" ? "pgbench" : "my app";
      expect([client, repo.type, request.database]).toMatchObject([
        { host: "127.0.0.1", applicationName },
        "postgresql",
        "shop",
      ]);
    }
  });

  it("gives the failed login", async () => {
    const { activities } = await ask(
      { ...repo, activityType: { eq: "authenticationFailure" } },
      "activities(filter: $filter) { nodes { connectionError client { host } } }",
    );
    expect(activities.nodes).toEqual([
      { connectionError: 'password authentication failed for user "locked"', client: { host: "127.0.0.1" } },
    ]);
  });

  it("takes nothing from a statement's text for an entry or a record", async () => {
    const items = await readItems(logs[form]);
    expect(causesIn(items)).toEqual([]);
    const forged = recordsIn(items).filter((record) =>
      JSON.stringify([record.activityId, record.identity, record.request.datasetsAccessed]).includes("forged"),
    );
    expect(forged).toEqual([]);
  });

  it("adds nothing when any of the three forms is imported again", async () => {
    const before = await stored(form);
    for (const again of FORMS) {
      expect(await importLog(form, logs[again])).toMatchObject({ imported: 0, duplicates: before.length, rejected: 0 });
    }
    expect(await stored(form)).toEqual(before);
  });

  it("gives the same activities when the log is cut into runs, and adds nothing for other cuts", async () => {
    const lines = linesOf(logs[form]);
    // The other tests of cuts try every line. These are the lines that go on with a statement.
    const places = [...lines.keys()].filter((at) =>
      /(counting|verbose).*(<previously|division by|OBJECT,)/.test(lines[at]),
    );
    const importPieces = async (seed: number) => {
      const [cuts = []] = fc.sample(fc.subarray(places, { minLength: 4, maxLength: 4 }), { seed, numRuns: 1 });
      let imported = 0;
      for (const [index, from] of [0, ...cuts].entries()) {
        imported += (await importLog(`cut ${form}`, lines.slice(from, cuts[index]).join(""))).imported;
      }
      return imported;
    };
    const whole = await stored(form);
    expect(await importPieces(1)).toBe(whole.length);
    expect(await importPieces(2)).toBe(0);
    expect(outlineOf(await stored(`cut ${form}`))).toEqual(outlineOf(whole));
  });
});

it("gives the same activities in all three forms", async () => {
  const [first, ...others] = await Promise.all(FORMS.map(async (form) => outlineOf(await stored(form))));
  for (const other of others) expect(other).toEqual(first);
});

it("completes a statement that was imported while its file grew, also in the rollups", async () => {
  const lines = linesOf(logs.jsonlog);
  const cut = lines.findIndex((line) => line.includes("<previously logged>") && line.includes("public.users"));
  const reads = async () =>
    (
      await ask(
        { repo: { eq: "growing" }, dataset: { eq: "public.users" } },
        "stats(filter: $filter) { count records { sum } }",
      )
    ).stats;
  await importLog("growing", lines.slice(0, cut).join(""));
  await db.refresh();
  expect((await reads()).count).toBe(0);
  expect((await importLog("growing", lines.slice(0, cut + 1).join(""))).imported).toBe(0);
  expect(await reads()).toEqual({ count: 1, records: { sum: 3 } });
  await db.refresh();
  expect(await reads()).toEqual({ count: 1, records: { sum: 3 } });
});

it("loses no relation when two processes store the halves of a statement at once", async () => {
  const entry = (table: string) =>
    `2026-03-01 10:00:00.000 UTC [7] ann@shop LOG:  AUDIT: SESSION,4,1,READ,SELECT,TABLE,${table},select,<none>,9\n`;
  await Promise.all(["a", "b"].map((table) => importLog("race", entry(table), new MergingWriter(db.store))));
  const [record, ...others] = await stored("race");
  expect(others).toEqual([]);
  expect(record.request.datasetsAccessed.map(({ dataset }) => dataset).sort()).toEqual(["a", "b"]);
  expect(record.response.records).toBe(9);
});

it("imports its own export to the same records, to which the log then adds nothing", async () => {
  const exported = await stored("stderr");
  const copy = await openTestStore(exported);
  try {
    const counts = await importLog("stderr", logs.stderr, new MergingWriter(copy.store));
    expect(counts).toMatchObject({ imported: 0, duplicates: exported.length });
  } finally {
    await copy.close();
  }
});
