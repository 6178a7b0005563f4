import { randomBytes } from "node:crypto";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { generateLogs } from "../../seeds/generate.ts";
import { createSqlLogin } from "../../src/store/access/sql-login.ts";
import { inTransaction } from "../../src/store/db/connections.ts";
import { listPartitions } from "../../src/store/tables/partitions.ts";
import { readPage } from "../cli/support/documents.ts";
import { FULL_RECORD } from "../graphql/support/full-record.ts";
import { execute } from "../support/database.ts";
import { openTestStore, type TestStore } from "../support/store.ts";
import { RECORDS } from "./golden/records.ts";

const PAGE = readPage("docs/sql-views.md");
const LOGIN = `reader_${randomBytes(6).toString("hex")}`;
const logs = [...generateLogs({ count: 600, days: 18, humanShare: 0.6, end: new Date("2025-03-15T00:00:00Z") })];

let api: TestStore;
let loginUrl: string;

const urlOf = (password: string) => Object.assign(new URL(api.url), { username: LOGIN, password }).href;
const asLogin = (text: string) => execute(loginUrl, text);
const sorted = (rows: unknown[]) => rows.map((row) => JSON.stringify(row)).sort();

beforeAll(async () => {
  api = await openTestStore([...logs.slice(0, -20), { ...FULL_RECORD, activityTime: "2025-03-07T00:00:00Z" }]);
  await api.refresh();
  // These leave some days' rollups stale, and some days without any.
  await api.load([...logs.slice(-20), ...RECORDS]);
  loginUrl = urlOf((await createSqlLogin(api.store, LOGIN)).password);
});

afterAll(async () => {
  await execute(api.url, `GRANT ${LOGIN} TO CURRENT_USER; DROP OWNED BY ${LOGIN}; DROP ROLE ${LOGIN}`);
  await api.close();
});

describe("the views agree with the API", () => {
  test("on each activity", async () => {
    const { activities } = await api.query(`{ activities(first: 1000) { nodes {
      time timeNanos activityId activityTypes policyViolated blocked violations { severity }
      request { statement isSensitive } response { isError records bytes executionTimeMs }
    } } }`);
    const rows = await asLogin("SELECT * FROM activities");
    expect(rows).toHaveLength(logs.length + RECORDS.length + 1);
    expect(
      sorted(
        rows.map((row) => [
          [row.occurred_at, row.time_nanos, row.activity_id, row.activity_types ?? "", row.statement],
          [row.policy_violated, row.blocked, row.violation_count, row.is_sensitive, row.is_error],
          [row.records, row.bytes, row.execution_time_ms],
        ]),
      ),
    ).toEqual(
      sorted(
        activities.nodes.map(({ request, response, ...node }) => [
          [node.time, node.timeNanos, node.activityId, node.activityTypes.join(), request?.statement],
          [node.policyViolated, node.blocked, node.violations.length, !!request?.isSensitive, !!response?.isError],
          [response?.records, response?.bytes, response?.executionTimeMs],
        ]),
      ),
    );
  });

  const sameName = (view: string, columns: string) =>
    columns.split(" ").map((column) => [view, column, column.toUpperCase()]);

  test.for([
    ...sameName("activities", "identity identity_kind repo_user db_role context_user repo repo_id repo_type"),
    ...sameName("activities", "sidecar service application client_host statement_type category fingerprint"),
    ["activities", "access_group, connection_id", "GROUP, SESSION"],
    ["accesses", "dataset, access_type, repo", "DATASET, ACCESS_TYPE, REPO"],
    ["accesses", "field, identity, access_group", "FIELD, IDENTITY, GROUP"],
    ...sameName("accesses", "label tag"),
    ["violations", "policy, policy_id, severity", "POLICY, POLICY_ID, SEVERITY"],
    ["violations", "label, identity, access_group", "VIOLATION_LABEL, IDENTITY, GROUP"],
    ["violations", "access_type, repo", "VIOLATION_ACCESS_TYPE, REPO"],
  ])("on %s by %s", async ([view, columns, by]) => {
    const keys = by.toLowerCase().replace(/_(.)/g, (_, letter) => letter.toUpperCase());
    const { breakdown } = await api.query(
      `{ breakdown(by: [${by}], limit: 1000) { key { ${keys} } stats { count } } }`,
    );
    const expected = breakdown.map(({ key, stats }) => [...Object.values(key), stats.count]);
    const rows = await asLogin(`SELECT ${columns}, count(DISTINCT (activity_key::text || occurred_at::text))::int
      FROM ${view} WHERE (${columns}) IS NOT NULL GROUP BY ${columns}`);
    expect(rows).not.toEqual([]);
    expect(sorted(rows.map(Object.values))).toEqual(sorted(expected.filter((row) => !row.includes(null))));
  });

  test("on daily totals, whether their rollups are current or not", async () => {
    const { timeseries } = await api.query(`{ timeseries(interval: "1d") { time breakdown(by: [REPO], limit: 100) {
      key { repo } stats {
        count errorCount sensitiveCount blockedCount violationCount records { sum } bytes { sum } executionTimeMs { sum }
      }
    } } }`);
    const numbers = (values) =>
      Object.values(values).map((value) => Number(value?.sum === undefined ? value : value.sum));
    const expected = timeseries.flatMap(({ time, breakdown }) =>
      breakdown.map(({ key, stats }) => [time.slice(0, 10), key.repo, numbers(stats).map((n) => n.toFixed(6))]),
    );
    const rows = await asLogin(`SELECT day::text, repo,
      activities, errors, sensitive, blocked, violations, records, bytes, execution_time_ms FROM daily_totals`);
    expect(
      sorted(rows.map(({ day, repo, ...totals }) => [day, repo, numbers(totals).map((n) => n.toFixed(6))])),
    ).toEqual(sorted(expected));
  });
});

test.for(["activities", "accesses", "violations"])("a time filter on %s reads only its months", async (view) => {
  async function monthsRead(where: string): Promise<string[]> {
    const plan = JSON.stringify(await asLogin(`EXPLAIN SELECT * FROM ${view} WHERE ${where}`));
    return [...new Set(plan.match(/activities_\d{4}_\d\d/g))];
  }
  expect(await monthsRead("true")).toHaveLength((await listPartitions(api.store.pool)).length);
  expect(await monthsRead("occurred_at >= '2025-03-07 00:00+00' AND occurred_at < '2025-03-09 00:00+00'")).toEqual([
    "activities_2025_03",
  ]);
});

test("a time filter relative to now can use an index", async () => {
  const { rows } = await inTransaction(api.store.pool, async (client) => {
    await client.query("SET LOCAL enable_seqscan = off");
    return client.query(
      "EXPLAIN SELECT records FROM auditgraph_views.activities WHERE occurred_at >= now() - '1d'::interval",
    );
  });
  expect(JSON.stringify(rows)).toMatch(/Index Cond: [^"]*timezone/);
});

describe("the login", () => {
  // On a cluster it also reads the columns that the views are made of.
  test.skipIf(process.env.CITUS_URL)("can read the views, and no table", async () => {
    const readable = await asLogin(`SELECT oid::regclass::text AS name FROM pg_class
      WHERE relnamespace::regnamespace::text LIKE 'auditgraph%' AND relkind IN ('r', 'p', 'v')
        AND has_schema_privilege(relnamespace, 'USAGE') AND has_any_column_privilege(oid, 'SELECT') ORDER BY 1`);
    expect(readable.map(({ name }) => name)).toEqual(["accesses", "activities", "daily_totals", "violations"]);
  });

  test.skipIf(process.env.CITUS_URL)("starts in the views' schema, and is shown no other of ours", async () => {
    const shown = await asLogin(`SELECT current_schema AS name
      UNION ALL SELECT schema_name FROM information_schema.schemata WHERE schema_name LIKE 'auditgraph%'
      UNION ALL SELECT DISTINCT table_schema FROM information_schema.tables WHERE table_schema LIKE 'auditgraph%'`);
    expect(shown.map(({ name }) => name)).toEqual(["auditgraph_views", "auditgraph_views", "auditgraph_views"]);
  });

  test.for([
    "SELECT * FROM auditgraph.tokens",
    "SELECT * FROM auditgraph.rejects",
    "SELECT remainder FROM auditgraph.activity_rows",
    "DELETE FROM auditgraph.activity_rows",
    "DROP VIEW violations",
    "CREATE TABLE mine ()",
  ])("is refused %s, also when it asks to write", async (statement) => {
    await expect(asLogin(`BEGIN READ WRITE; ${statement}`)).rejects.toMatchObject({ code: "42501" });
  });

  test("is read-only by default", async () => {
    await expect(asLogin("CREATE TEMP TABLE mine ()")).rejects.toThrow("read-only transaction");
  });

  test.for(["", "Upper", "a b", 'a"', "pg_monitor", "public", "x".repeat(64)])("cannot be named %j", async (name) => {
    await expect(createSqlLogin(api.store, name)).rejects.toThrow(/^The login's name is .* lower-case letters/);
  });

  test("never takes over another role", async () => {
    const [{ name }] = await execute(api.url, "SELECT current_user AS name");
    await expect(createSqlLogin(api.store, name)).rejects.toThrow("no other role on the server has");
  });

  test("gets a new password when it is made again", async () => {
    const renewed = urlOf((await createSqlLogin(api.store, LOGIN)).password);
    expect(renewed).not.toBe(loginUrl);
    loginUrl = renewed;
    expect(await asLogin("SELECT day FROM daily_totals LIMIT 1")).toHaveLength(1);
  });
});

describe("the manual", () => {
  test.for([...PAGE.matchAll(/```sql\n(.*?)```/gs)].map(([, text]) => text))("finds rows with %s", async (text) => {
    expect(await asLogin(text)).not.toEqual([]);
  });

  test.for(["activities", "accesses", "violations", "daily_totals"])("lists the columns of %s", async (view) => {
    const section = PAGE.split("\n## ").find((text) => text.startsWith(`${view}\n`));
    const listed = section.match(/^\| `.*?\|/gm).flatMap((cell) => cell.match(/\w+/g));
    const [row] = await asLogin(`SELECT * FROM ${view} LIMIT 1`);
    expect(listed.sort()).toEqual(Object.keys(row).sort());
  });
});
