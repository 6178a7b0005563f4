import { getIntrospectionQuery } from "graphql";
import { auditServer } from "graphql-http";
import { afterAll, beforeAll, expect, test } from "vitest";
import { TABS } from "../../src/server/graphiql/tabs.ts";
import { createToken } from "../../src/store/access/tokens.ts";
import { openTestStore } from "../support/store.ts";
import { activities, bearer, PATIENCE, serve, serveNew } from "./serve.ts";

let database: Awaited<ReturnType<typeof openTestStore>>;
beforeAll(async () => {
  database = await openTestStore(activities(6));
});
afterAll(() => database.close());

test("passes the audit of GraphQL over HTTP", async () => {
  const { url } = await serve(database.store);
  const results = await auditServer({ url: `${url}/graphql` });
  expect(results.length).toBeGreaterThan(50);
  expect(results.filter((result) => result.status !== "ok").map((result) => result.name)).toEqual([]);
});

test("gives fields in the order asked, however long each takes", async () => {
  const { ask } = await serve(database.store);
  const { data } = await ask("{ activities(first: 1) { nodes { repo { name } time } } __typename }");
  expect(Object.keys(data)).toEqual(["activities", "__typename"]);
  expect(Object.keys(data.activities.nodes[0])).toEqual(["repo", "time"]);
});

test("answers a repeated query from its new variables and the new records, and refuses a bad one alike", async () => {
  const { ask, database } = await serveNew(activities(2));
  const query = "query ($first: Int) { activities(first: $first) { totalCount nodes { time } } }";
  const sizes = async (first: number) => {
    const { totalCount, nodes } = (await ask({ query, variables: { first } })).data.activities;
    return [totalCount, nodes.length];
  };
  expect(await sizes(1)).toEqual([2, 1]);
  await database.load(activities(5));
  expect(await sizes(3)).toEqual([5, 3]);
  for (const bad of ["{ nothing }", "{ stats {"]) {
    const refusal = await ask(bad);
    expect(refusal.errors).toHaveLength(1);
    expect((await ask(bad)).errors).toEqual(refusal.errors);
  }
});

test("keeps its database connections from one request to the next", async () => {
  const { count, store } = await serveNew(activities(1));
  let closed = 0;
  store.readPool.on("remove", () => closed++);
  for (let request = 0; request < 20; request++) expect(await count()).toBe(1);
  expect(closed).toBe(0);
});

test("answers introspection, whatever the limit on depth", async () => {
  const { ask } = await serve(database.store, { maxDepth: 2 });
  expect((await ask(getIntrospectionQuery())).data.__schema.queryType.name).toBe("Query");
});

test("every tab of GraphiQL shows something on a few old records", async () => {
  const { ask, post } = await serve(database.store);
  for (const query of TABS) {
    if (query.includes("\nsubscription")) {
      const response = await post("/graphql", JSON.stringify({ query }), { accept: "text/event-stream" });
      const first = await response.body.getReader().read();
      expect([response.status, Buffer.from(first.value).toString()]).toEqual([200, ":\n\n"]);
    } else {
      const { data, errors } = await ask(query);
      expect(errors, query).toBeUndefined();
      expect(JSON.stringify(data), query).toMatch(/"(count|totalCount)":[1-9]/);
    }
  }
});

test("takes Grafana's variables: undeclared ones, and times as numbers or strings", async () => {
  const { ask } = await serve(database.store);
  const from = Date.UTC(2024, 0, 1);
  const { data } = await ask({
    query: `query ($from: DateTime, $to: DateTime, $interval_ms: Interval) {
      timeseries(filter: { from: $from, to: $to }, interval: $interval_ms) { stats { count } } }`,
    variables: { from, to: String(from + 4000), interval_ms: 2000, maxDataPoints: 900, refId: "A" },
  });
  expect(data.timeseries).toEqual([{ stats: { count: 2 } }, { stats: { count: 2 } }]);
});

test.each([
  [{ query: "{ stats {" }, /Syntax Error/],
  [{ query: "{ stats { cont } }" }, /Did you mean "count"/],
  [{ query: '{ stats(filter: { from: "soon" }) { count } }' }, /soon/],
  [{ query: "query ($t: DateTime) { stats(filter: { from: $t }) { count } }", variables: { t: "soon" } }, /\$t.*soon/],
  [{ query: "query ($n: Int) { activities(first: $n) { totalCount } }", variables: { n: "x" } }, /\$n/],
  [{ query: '{ timeseries(timeZone: "Mars/Olympus") { time } }' }, /Mars\/Olympus/],
  [{ query: "query A { __typename }", operationName: "B" }, /what operation/],
  [{ query: "{ ...A } fragment A on Query { ...A }" }, /within itself/],
  [{ query: "mutation { a }" }, /Mutation/],
  [{ variables: {} }, /query/],
])("%j is BAD_USER_INPUT, with its cause", async (request, cause) => {
  const { ask, log } = await serve(database.store);
  expect(await ask(request)).toMatchObject({ code: "BAD_USER_INPUT", message: expect.stringMatching(cause) });
  expect(log.filter((line) => line.msg === "internal error")).toEqual([]);
});

test("broken JSON in the URL's variables is the client's fault", async () => {
  const { send } = await serve(database.store);
  expect(await send("GET", "/graphql?query={__typename}&variables={")).toMatchObject({
    status: 400,
    body: expect.stringContaining("must be JSON"),
  });
});

test("explains on request, and shows SQL only to a token that may read everything", async () => {
  const { ask, store } = await serveNew(activities(2));
  const all = bearer(await createToken(store, { name: "all", scopes: ["read", "statements"] }));
  const counts = bearer(await createToken(store, { name: "counts", scopes: ["read"] }));
  const filter = { repo: { eq: "crm" } };
  const team = bearer(await createToken(store, { name: "team", scopes: ["read", "statements"], filter }));
  const query = "{ stats { count } }";
  const step = { name: expect.any(String), sources: expect.any(Array), ms: expect.any(Number) };

  expect((await ask(query, all)).extensions).toBeUndefined();
  for (const asked of [
    await ask({ query, extensions: { explain: true } }, all),
    await ask(query, { ...all, "x-explain": "true" }),
  ]) {
    expect(asked.extensions.explain.at(-1)).toEqual({ ...step, sql: expect.stringMatching(/select/i) });
  }
  for (const token of [counts, team]) {
    expect((await ask(query, { ...token, "x-explain": "true" })).extensions.explain.at(-1)).toEqual(step);
  }
});

test("masks an internal error, and logs it", async () => {
  const { ask, store, log, send } = await serveNew(activities(2));
  await store.pool.query("ALTER TABLE auditgraph.activity_rows RENAME TO misplaced");
  const query = '{ __typename activities(filter: { statement: { contains: "4111" } }) { nodes { id } } }';
  const answer = await ask(query);
  expect(answer).toMatchObject({ code: "INTERNAL_SERVER_ERROR", data: { __typename: "Query", activities: null } });
  expect(JSON.stringify(answer)).not.toMatch(/relation|select/i);
  expect((await send("GET", `/csv?query=${encodeURIComponent(query)}`)).status).toBe(500);
  expect(log).toContainEqual(expect.objectContaining({ error: expect.objectContaining({ code: "42P01" }) }));
  expect(JSON.stringify(log)).not.toContain("4111");
});

test("logs which token ran which operation, and no token, value or statement", async () => {
  const { ask, send, post, store, log } = await serveNew(activities(2));
  const token = await createToken(store, { name: "auditor", scopes: ["read", "statements", "ingest"] });
  const query = `query Search($text: String) {
    activities(filter: { statement: { contains: $text }, repo: { in: ["crm", "hush"] } }) { nodes { raw } } }`;
  expect((await ask({ query, variables: { text: "vault" } }, bearer(token))).data.activities.nodes).toHaveLength(1);
  await ask({ query, variables: { text: ["vault"] } }, bearer(token));
  await send("GET", `/csv?query=${encodeURIComponent(query)}`, bearer(token));
  await send("GET", `/hush?token=${token}`, bearer(`${token}x`));
  await post("/ingest", '{"activityId": "vault', bearer(token));

  await expect.poll(() => log.length, PATIENCE).toBe(5);
  expect(log[0]).toMatchObject({ route: "graphql", token: "auditor", operation: "Search", fields: ["activities"] });
  expect(log[4]).toMatchObject({ route: "ingest", token: "auditor", rejected: 1 });
  expect(JSON.stringify(log)).not.toMatch(new RegExp(`vault|hush|${token}`));
});

test("errors point to their line, unless the query is so long that finding it would be slow", async () => {
  const { ask } = await serve(database.store);
  expect((await ask("{\n  nothing }")).errors[0].locations).toEqual([{ line: 2, column: 3 }]);
  const [error] = (await ask(`{ stats(${"shift: 1\n".repeat(5000)}) { count } }`)).errors;
  expect(error).toEqual({
    message: expect.stringContaining("only one argument"),
    extensions: { code: "BAD_USER_INPUT" },
  });
});
