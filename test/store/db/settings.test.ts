import { readFile } from "node:fs/promises";
import { sql } from "drizzle-orm";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createToken, listTokens } from "../../../src/store/access/tokens.ts";
import { execute as executeSql } from "../../../src/store/db/connections.ts";
import { withLock } from "../../../src/store/db/locks.ts";
import { prune } from "../../../src/store/upkeep/prune.ts";
import { record, sampleLogs } from "../../cli/support/records.ts";
import { bearer, serve } from "../../server/serve.ts";
import { createDatabase, execute } from "../../support/database.ts";
import { openTestStore, type TestStore } from "../../support/store.ts";
import { exported } from "../exported.ts";

const UNUSUAL = {
  datestyle: "'SQL, DMY'",
  intervalstyle: "sql_standard",
  timezone: "'Asia/Kathmandu'",
  client_encoding: "'LATIN1'",
  search_path: "traps, pg_catalog",
  bytea_output: "escape",
  standard_conforming_strings: "off",
  extra_float_digits: -10,
  array_nulls: "off",
  transform_null_equals: "on",
  quote_all_identifiers: "on",
  default_transaction_isolation: "serializable",
  synchronous_commit: "off",
  statement_timeout: "'300ms'",
  lock_timeout: "'1ms'",
  idle_in_transaction_session_timeout: "'300ms'",
};

const LOGS = [
  ...sampleLogs(200),
  record("odd", { identity: { endUser: "Zoë \\ 😀 NULL" }, response: { records: 123_456_789_012_345 } }),
];
const QUESTIONS = `{
  stats { count firstSeen records { sum } executionTimeMs { avg } }
  timeseries(interval: "1d") { stats { count } }
  breakdown(by: [IDENTITY, HOUR_OF_DAY], limit: 1000) { name stats { count } }
  odd: stats(filter: { identity: { contains: "ë \\\\" } }) { count }
  identities(first: 100) { nodes { name } }
}`;

/** A database with the unusual settings, and a function ahead of PostgreSQL's own on its search path. */
async function createUnusualDatabase(dump = "") {
  const database = await createDatabase();
  await execute(database.url, dump);
  await execute(
    database.url,
    "CREATE SCHEMA traps; CREATE FUNCTION traps.now() RETURNS timestamptz LANGUAGE sql AS 'SELECT to_timestamp(1/0)'",
  );
  const [{ name, version }] = await execute(
    database.url,
    "SELECT current_database() AS name, current_setting('server_version_num')::int AS version",
  );
  const settings = Object.entries({ ...UNUSUAL, ...(version >= 170_000 && { transaction_timeout: "'300ms'" }) });
  await execute(database.url, settings.map(([key, value]) => `ALTER DATABASE ${name} SET ${key} = ${value};`).join(""));
  return database;
}

describe("a database's own settings", () => {
  let usual: TestStore;
  let unusual: TestStore;
  beforeAll(async () => {
    [usual, unusual] = [await openTestStore(LOGS), await openTestStore(LOGS, await createUnusualDatabase())];
    for (const api of [usual, unusual]) await api.refresh();
  });
  afterAll(() => Promise.all([usual.close(), unusual.close()]));

  test("change no answer, before a prune or after it", async () => {
    expect(await exported(unusual.store)).toEqual(await exported(usual.store));
    expect(await unusual.query(QUESTIONS)).toEqual({ ...(await usual.query(QUESTIONS)), odd: { count: 1 } });
    for (const { store } of [usual, unusual]) await prune(store, BigInt(Date.UTC(2025, 2, 3)) * 1_000_000n);
    expect(await unusual.query(QUESTIONS)).toEqual(await usual.query(QUESTIONS));
  });

  test("do not end long work, or make a commit less durable", async () => {
    const rows = await withLock(unusual.store.pool, "upkeep", (client) =>
      executeSql(client, sql`select current_setting('synchronous_commit') as commit from pg_sleep(0.5)`),
    );
    expect(rows).toEqual([{ commit: "on" }]);
  });

  test("let in no token that has expired, or whose expiry cannot be read", async () => {
    const { store } = unusual;
    const expiries = { expired: new Date("2020-01-31"), valid: new Date("2100-01-02"), unreadable: new Date(0) };
    const secrets = [];
    for (const [name, expiresAt] of Object.entries(expiries)) {
      secrets.push(await createToken(store, { name, scopes: ["read"], expiresAt }));
    }
    expect((await listTokens(store)).map(({ expiresAt }) => expiresAt)).toEqual(Object.values(expiries));
    await executeSql(store.pool, sql`update auditgraph.tokens set expires_at = '-infinity' where name = 'unreadable'`);

    const { ask } = await serve(store);
    const answers = await Promise.all(secrets.map((secret) => ask("{ stats { count } }", bearer(secret))));
    expect(answers.map(({ message }) => message)).toEqual([
      "The token expired at 2020-01-31T00:00:00.000Z.",
      undefined,
      "The token's time of expiry cannot be read.",
    ]);
  });

  test("do not break an upgrade", async () => {
    const dump = await readFile(new URL("../golden/0.1.0.sql", import.meta.url), "utf8");
    const api = await openTestStore([], await createUnusualDatabase(dump));
    onTestFinished(api.close);
    expect(await api.query("{ stats { count } }")).toEqual({ stats: { count: 5 } });
  });
});
