import { randomBytes } from "node:crypto";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { openStore } from "../../../src/store/store.ts";
import { readStatus } from "../../../src/store/upkeep/status.ts";
import { eventually } from "../../cli/support/process.ts";
import { Sandbox } from "../../cli/support/sandbox.ts";
import { createDatabase, execute } from "../../support/database.ts";
import { openTestStore, type TestStore } from "../../support/store.ts";
import { answersOf } from "./answers.ts";
import { FORMAT_1, RECORDS, restoreFormat1 } from "./format-1.ts";

let expected: Awaited<ReturnType<typeof answersOf>>;

beforeAll(async () => {
  const fresh = await openTestStore(RECORDS);
  expected = await answersOf(fresh).finally(fresh.close);
});

const countIn = async (url: string, table: string) =>
  Number((await execute(url, `SELECT count(*) FROM ${table}`))[0].count);

describe("a store of format 1", () => {
  const login = `reader_${randomBytes(6).toString("hex")}`;
  const progress = [];
  let api: TestStore;

  beforeAll(async () => {
    const database = await createDatabase();
    await restoreFormat1(database.url);
    await execute(
      database.url,
      `CREATE ROLE ${login} LOGIN PASSWORD 'secret';
       GRANT USAGE ON SCHEMA auditgraph_views TO ${login};
       GRANT SELECT ON ALL TABLES IN SCHEMA auditgraph_views TO ${login};
       CREATE VIEW public.errors AS SELECT * FROM auditgraph_views.activities WHERE is_error`,
    );
    await (await openStore({ databaseUrl: database.url }, { onProgress: (step) => progress.push(step) })).close();
    api = await openTestStore([], database);
  });

  afterAll(async () => {
    await execute(api.url, `GRANT ${login} TO CURRENT_USER; DROP OWNED BY ${login}; DROP ROLE ${login}`);
    await api.close();
  });

  test("is upgraded when it is opened, with progress from none to all", async () => {
    const total = RECORDS.length;
    expect([progress[0], progress.at(-1)]).toEqual([0, total].map((done) => ({ task: "upgrade", done, total })));
    const distributed = Boolean(process.env.CITUS_URL);
    expect(await readStatus(api.store)).toMatchObject({ activities: total, awaitingRollup: 0, distributed });
    expect(await execute(api.url, "SELECT FROM pg_namespace WHERE nspname = 'auditgraph_format_1'")).toEqual([]);
  });

  test("exports the same records, and answers as a new store of them does", async () => {
    expect(expected.records).toEqual(RECORDS);
    expect(await answersOf(api)).toEqual(expected);
  });

  test("has today's rules applied to its old records", async () => {
    const count = async (filter: string) => (await api.query(`{ stats(filter: ${filter}) { count } }`)).stats.count;
    expect(await count('{ fingerprint: { contains: "tiger" } }')).toBe(0);
    expect(await count('{ statement: { contains: "tiger" }, category: { eq: "accessChange" } }')).toBe(1);
    expect(await count('{ statementType: { eq: "DROP" }, category: { eq: "schemaChange" } }')).toBe(1);
    expect(await count('{ identity: { eq: "flattened" }, records: { eq: 12 } }')).toBe(1);
    expect(await count('{ session: { eq: "quoted" }, error: { eq: "no row ?" } }')).toBe(1);
  });

  test("finds each activity by the node id that 0.1.0 gave it", async () => {
    const source = "query ($id: ID!) { node(id: $id) { ... on Activity { raw } } }";
    for (const { id, raw } of FORMAT_1) expect(await api.query(source, { id })).toEqual({ node: { raw } });
  });

  test("goes on from each cursor that 0.1.0 gave", async () => {
    const source = "query ($after: String) { activities(after: $after, first: 1, direction: ASC) { nodes { raw } } }";
    for (const [index, { cursor }] of FORMAT_1.entries()) {
      const { activities } = await api.query(source, { after: cursor });
      expect(activities.nodes.map(({ raw }) => raw)).toEqual(RECORDS.slice(index + 1, index + 2));
    }
  });

  test("matches each activity by the fingerprint that 0.1.0 gave it", async () => {
    const source = "query ($eq: String) { activities(filter: { fingerprint: { eq: $eq } }) { nodes { raw } } }";
    for (const { fingerprint: eq, raw } of FORMAT_1.filter(({ fingerprint }) => fingerprint)) {
      expect((await api.query(source, { eq })).activities.nodes, eq).toContainEqual({ raw });
    }
  });

  test("knows its records when they come again", async () => {
    expect(await api.load(RECORDS)).toMatchObject({ imported: 0, duplicates: RECORDS.length });
  });

  test("keeps its SQL login, and a view that a user built on ours", async () => {
    const asLogin = Object.assign(new URL(api.url), { username: login, password: "secret" }).href;
    expect(await execute(asLogin, "SELECT * FROM auditgraph_views.activities")).toHaveLength(RECORDS.length);
    const { stats } = await api.query("{ stats { errorCount } }");
    expect(await countIn(api.url, "public.errors")).toBe(stats.errorCount);
  });

  test.for([
    [
      "an answer",
      "select grain, min(hour), array_agg(hour) filter (where stored <> summarized) from auditgraph.periods group by 1",
    ],
    ["upkeep", "select hour from auditgraph.periods where grain = 1 and changed_at < now()"],
    ["a write", "select last_value + is_called::int from auditgraph.generations"],
  ])("stops a running 0.1.0 at the statement with which it begins %s", async ([, statement]) => {
    await expect(execute(api.url, statement)).rejects.toThrow("upgraded by a newer version of auditgraph");
  });
});

test("an upgrade that is killed in the middle shows nothing partial, and the next command ends it", async () => {
  const box = await Sandbox.create({ isBlank: true });
  const url = box.env.DATABASE_URL;
  await restoreFormat1(url);
  const blocker = new pg.Client(url);
  await blocker.connect();
  onTestFinished(() => blocker.end());
  await blocker.query("BEGIN; LOCK TABLE ONLY auditgraph.activities_2025_03_06");

  const upgrading = box.start("query", "{ stats { count } }");
  await upgrading.says(/Upgrading the store: 0 of 66 activities/);
  const inFirstTwoWeeks = RECORDS.filter((raw) => JSON.parse(raw).activityTime < "2025-03-06").length;
  await eventually(async () => expect(await countIn(url, "auditgraph.activity_rows")).toBe(inFirstTwoWeeks));
  const waiting = box.start("query", "{ stats { count } }");
  await waiting.says(/Another process is upgrading the store/);
  for (const running of [waiting, upgrading]) expect(await running.stop("SIGKILL")).toMatchObject({ stdout: "" });
  await blocker.query("ROLLBACK");
  expect(await countIn(url, "auditgraph_views.activities")).toBe(RECORDS.length);

  const { stdout, stderr } = await box.run("export");
  expect(stderr).toContain(`Upgrading the store: ${inFirstTwoWeeks} of 66 activities`);
  expect(stdout.trim().split("\n")).toEqual(RECORDS);
  const api = await openTestStore([], { url, workers: [], drop: async () => {} });
  expect(await answersOf(api).finally(api.close)).toEqual(expected);
});
