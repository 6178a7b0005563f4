import { readdirSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { rebuildFindings } from "../../../src/detect/judge.ts";
import { digestOf, readTokensByDigest } from "../../../src/store/access/tokens.ts";
import { rebuild } from "../../../src/store/upgrade/rebuild.ts";
import { readRejects } from "../../../src/store/writing/rejects.ts";
import { record } from "../../cli/support/records.ts";
import { Sandbox } from "../../cli/support/sandbox.ts";
import { createDatabase, execute } from "../../support/database.ts";
import { openTestStore, type TestStore } from "../../support/store.ts";
import { exported } from "../exported.ts";
import { ATTACK, PGAUDIT_ENTRIES, RECORDS, REJECT, REVIEW, TOKEN } from "./records.ts";

const read = (name: string) => readFileSync(new URL(name, import.meta.url), "utf8");
const DUMPS = readdirSync(new URL(".", import.meta.url)).filter((name) => name.endsWith(".sql"));

const QUESTIONS = `{
  stats {
    count errorCount sensitiveCount blockedCount violationCount firstSeen lastSeen sessions: distinct(of: SESSION)
    records { sum } bytes { sum } executionTimeMs { min max median: percentile(p: 50) }
  }
  days: timeseries(interval: "1d") { stats { count } }
  identities: breakdown(by: [IDENTITY]) { name stats { count } }
  fields: breakdown(by: [DATASET, LABEL, TAG]) { key { dataset label tag } }
  violations { nodes { severity reasons policy { name } activity { activityId } } }
  activity(activityId: "c1:1") { timeNanos request { fingerprint category } }
  search: stats(filter: { statement: { contains: "100%" } }) { count }
}`;

const ANSWERS = {
  stats: {
    count: 5,
    errorCount: 1,
    sensitiveCount: 1,
    blockedCount: 1,
    violationCount: 1,
    firstSeen: "2025-03-01T12:00:00.000Z",
    lastSeen: "2025-03-03T00:00:00.000Z",
    sessions: 2,
    records: { sum: 18 },
    bytes: { sum: 250 },
    executionTimeMs: { min: 0.25, max: 60_000, median: expect.closeTo(1.5, 1) },
  },
  days: [2, 2, 1].map((count) => ({ stats: { count } })),
  identities: [
    { name: "ops@example.test", stats: { count: 2 } },
    { name: "etl", stats: { count: 1 } },
    { name: "nul\uFFFD half\uFFFD 😀", stats: { count: 1 } },
    { name: "(none)", stats: { count: 1 } },
  ],
  fields: ["PCI", "PII"].map((tag) => ({ key: { dataset: "users", label: "CCN", tag } })),
  violations: {
    nodes: [
      { severity: "high", reasons: ["10 rows"], policy: { name: "row limit" }, activity: { activityId: "c1:1" } },
    ],
  },
  activity: {
    timeNanos: "1740830400000120000",
    request: { fingerprint: "SELECT card FROM users WHERE id = ? AND name LIKE ?", category: "dataRead" },
  },
  search: { count: 1 },
};

/** What every dump holds. Later formats hold earlier activities too. */
const filter = { from: "2025-03-01" };
const fromMarch = async ({ store }: TestStore) => (await exported(store)).filter((line) => !line.includes('"2025-02-'));

describe.each(DUMPS)("the store in %s", (dump) => {
  let api: TestStore;
  beforeAll(async () => {
    const database = await createDatabase();
    await execute(database.url, read(dump));
    api = await openTestStore([], database);
  });
  afterAll(() => api.close());

  test.for([true, false])("gives its answers (rollups: %s)", async (useRollups) => {
    expect(await api.query(QUESTIONS, {}, { useRollups, filter })).toEqual(ANSWERS);
  });

  test("gives back its records as they came", async () => {
    expect(await fromMarch(api)).toEqual(RECORDS);
  });

  test("shows them in the SQL views", async () => {
    const { rows } = await api.store.pool.query(
      "SELECT activity_id, statement FROM auditgraph_views.activities WHERE occurred_at >= '2025-03-01Z' ORDER BY occurred_at",
    );
    const logged = RECORDS.map((line) => JSON.parse(line));
    expect(rows.map(({ activity_id }) => activity_id)).toEqual(["c1:1", "c1:2", "other", "odd", null]);
    expect(rows.map(({ statement }) => statement)).toEqual(logged.map(({ request }) => request.statement ?? null));
  });

  test("has its token and its reject", async () => {
    const { secret, ...token } = TOKEN;
    const found = (await readTokensByDigest(api.store)).get(digestOf(secret).toString("hex"));
    expect(found).toMatchObject({ ...token, revokedAt: null });
    const rejects = [];
    for await (const reject of readRejects(api.store)) rejects.push(reject);
    expect(rejects).toEqual([REJECT]);
  });

  test("knows its records when they come again", async () => {
    expect(await api.load(RECORDS)).toMatchObject({ imported: 0, duplicates: RECORDS.length });
  });

  test("takes new records, in its old sessions and in a new month", async () => {
    const added = [
      RECORDS[1].replace("c1:2", "c1:3").replace("03-01 13", "03-03 13"),
      record("new", { activityTime: "2025-04-01T00:00:00Z", identity: { repoUser: "new" } }),
    ];
    expect(await api.load([...added, '{"activityId":"no time"}'])).toMatchObject({ imported: 2, rejected: 1 });
    await api.refresh();
    expect(await fromMarch(api)).toEqual([...RECORDS, ...added]);
    expect(
      await api.query(
        "{ stats { count sessions: distinct(of: SESSION) identities: distinct(of: IDENTITY) } }",
        {},
        { filter },
      ),
    ).toEqual({ stats: { count: 7, sessions: 2, identities: 4 } });
  });
});

test.for(DUMPS.filter((dump) => dump !== "0.1.0.sql"))(
  "%s has its finding, review and pgAudit activity",
  async (dump) => {
    const box = await Sandbox.embedded();
    const database = await createDatabase();
    box.env.DATABASE_URL = database.url;
    await execute(database.url, read(dump));
    const api = await openTestStore([], database);
    onTestFinished(api.close);
    expect((await exported(api.store)).slice(0, ATTACK.length)).toEqual(ATTACK);

    const findings = () =>
      api.query("{ findings { nodes { subject status signals { kind } reviews { by status note } } } }");
    const nodes = [
      { subject: "203.0.113.9", status: "CONFIRMED", signals: [{ kind: "LOGIN_ATTACK" }], reviews: [REVIEW] },
    ];
    expect(await findings()).toEqual({ findings: { nodes } });
    await rebuild(api.store.pool);
    await rebuildFindings(api.store);
    expect(await findings()).toEqual({ findings: { nodes } });

    // The rest of the statement joins the part that the dump holds.
    await box.output("import", box.write("rest.log", PGAUDIT_ENTRIES[1]));
    const source =
      '{ stats(filter: { service: { eq: "pgaudit" } }) { count datasets: distinct(of: DATASET) records { sum } } }';
    expect(await api.query(source)).toEqual({ stats: { count: 1, datasets: 2, records: { sum: 3 } } });
  },
);
