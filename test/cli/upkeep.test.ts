import pg from "pg";
import { expect, test } from "vitest";
import { tryPort } from "../../src/store/embedded/address.ts";
import { periodTables } from "../../src/store/tables/rollups.ts";
import { countOf, expectExactly, record, sampleLogs } from "./support/records.ts";
import { asLines, Sandbox } from "./support/sandbox.ts";

const days = ["01", "02", "03"].map((day) => record(day, { activityTime: `2025-03-${day}T00:00:00Z` }));

test("export gives the matching records oldest first, with every digit", async () => {
  const box = await Sandbox.create();
  await box.output(
    "import",
    box.write(
      "a.log",
      days.toReversed().map((line) => line.replace("{", '{"n":12345678901234567891,')),
    ),
  );
  const lines = (await box.output("export", "--filter", '{"from": "2025-03-02"}')).trim().split("\n");
  expect(lines.map((line) => JSON.parse(line).activityId)).toEqual(["02", "03"]);
  expect(lines[0]).toContain("12345678901234567891");
});

test("prune deletes nothing without --yes", async () => {
  const box = await Sandbox.loaded(days);
  const store = await box.open();
  expect(await box.output("prune", "--before", "2025-03-03")).toBe(
    "Would delete 2 activities before 2025-03-03T00:00:00.000Z.\n",
  );
  expect(await countOf(store)).toBe(3);
  expect(await box.output("prune", "--before", "2025-03-03", "--yes")).toMatch(/^Deleted 2 activities/);
  expect(await countOf(store)).toBe(1);
});

test("status shows the span and counts, and no password", async () => {
  const box = await Sandbox.create();
  await box.run("import", box.write("a.log", asLines([...days, '{"activityId":"timeless"}'])));
  const url = new URL(box.env.DATABASE_URL as string);
  url.password ||= "a-secret-password";
  url.searchParams.set("password", decodeURIComponent(url.password));
  box.env.DATABASE_URL = url.href;

  const [text, json] = await Promise.all([box.output("status"), box.json("status", "--json")]);
  expect(json).toMatchObject({
    activities: 3,
    rejects: 1,
    firstSeen: "2025-03-01T00:00:00.000Z",
    lastSeen: "2025-03-03T00:00:00.000Z",
  });
  expect(json.location).toBe(`${url.protocol}//${url.username}@${url.host}${url.pathname}`);
  expect(text.split("\n")).toEqual(expect.arrayContaining([`Location    ${json.location}`, "Activities  3"]));

  url.pathname = "/no_such_database";
  const { status, stderr } = await box.run("status", "--database-url", url.href);
  expect(status).toBe(1);
  expect(stderr).toContain(`Cannot open the store at ${url.protocol}//${url.username}@${url.host}/no_such_database: `);
});

test("rebuild restores rollups that were damaged", async () => {
  const lines = sampleLogs(500);
  const box = await Sandbox.loaded(lines);
  const store = await box.open();
  for (const table of periodTables) await store.db.delete(table);
  await expect(expectExactly(store, lines)).rejects.toThrow();
  await box.output("rebuild");
  await expectExactly(store, lines);
});

test("token prints a secret once, and lists what it is for", async () => {
  const box = await Sandbox.create();
  const filter = { repo: { eq: "billing" } };
  const options = ["--scope", "statements,read", "--expires", "90d", "--filter", JSON.stringify(filter)];
  const secret = await box.output("token", "create", "billing", ...options);
  expect(secret).toMatch(/^\S{32,}\n$/);
  expect(await box.run("token", "create", "billing")).toMatchObject({ status: 1, stdout: "" });

  const [token] = await box.json("token", "list", "--json");
  expect(token).toMatchObject({ name: "billing", scopes: ["read", "statements"], filter, revokedAt: null });
  expect((Date.parse(token.expiresAt) - Date.parse(token.createdAt)) / 86_400_000).toBeCloseTo(90, 1);
  await box.output("token", "revoke", "billing");
  expect(await box.output("token", "list")).toMatch(/^billing +revoked +read,statements /m);
});

test("sql-login opens the embedded server to a login that sees only the views, until --close-port", async () => {
  const box = await Sandbox.embedded();
  await box.open();
  await box.output("import", box.write("a.log", days));
  const port = await tryPort(0);
  const details = await box.json("sql-login", "metabase", "--json", "--port", `${port}`);
  expect(details).toMatchObject({ host: "127.0.0.1", port, user: "metabase" });

  const client = new pg.Client(details);
  await client.connect();
  expect((await client.query(`SELECT count(*)::int FROM ${details.schema}.activities`)).rows).toEqual([{ count: 3 }]);
  await expect(client.query("SELECT FROM auditgraph.tokens")).rejects.toThrow("permission denied");
  await client.end();

  expect(await box.json("sql-login", "superset", "--json")).toMatchObject({ port });
  await box.output("sql-login", "--close-port");
  expect(await tryPort(port as number)).toBe(port);
});
