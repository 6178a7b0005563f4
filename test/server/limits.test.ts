import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { afterAll, beforeAll, expect, test } from "vitest";
import { parseBytes, parseCount, parseMilliseconds, parseOrigins } from "../../src/server/setting-values.ts";
import { SETTINGS } from "../../src/server/settings.ts";
import { createToken } from "../../src/store/access/tokens.ts";
import { openTestStore } from "../support/store.ts";
import { activities, activity, bearer, lines, lockActivities, PATIENCE, serve, serveNew } from "./serve.ts";

let database: Awaited<ReturnType<typeof openTestStore>>;
beforeAll(async () => {
  database = await openTestStore(activities(6));
});
afterAll(() => database.close());

test.each([
  ["maxRequestBytes", 26, { query: "{ __typename }" }],
  ["maxDepth", 4, { query: "{ activities { nodes { ...R } } } fragment R on Activity { repo { name } }" }],
  ["maxAliases", 4, { query: "{ a: stats { ...C } b: stats { ...C } } fragment C on Stats { n: count }" }],
  ["maxFields", 4, { query: "{ stats { ...C } } fragment C on Stats { count errorCount }" }],
  ["maxRows", 50, { query: "{ activities { nodes { __typename } } }" }],
  [
    "maxRows",
    10 + 10 * 7,
    {
      query: `query ($n: Int, $m: Int = 7) { identities(first: $n) { nodes { ...A } } repos @skip(if: true) { nodes { id } } }
        fragment A on ActivitySet { activities(last: $m) { edges { node { id } } } }`,
      variables: { n: 10 },
    },
  ],
  ["maxRows", 3 + 3 * 200, { query: "{ breakdown(by: [REPO], limit: 3) { timeseries { time } } }" }],
  ["maxGroups", 3, { query: "{ breakdown(by: [IDENTITY]) { name } }" }],
  ["maxTimeseriesRows", 6, { query: '{ timeseries(interval: "1s") { time } }' }],
  ["maxFilterSize", 3, { query: '{ stats(filter: { repo: { in: ["a", "b", "c"] } }) { count } }' }],
  ["maxFilterDepth", 2, { query: "{ stats(filter: { not: { not: { isError: true } } }) { count } }" }],
])("%s of %i lets in what one less refuses", async (key, needed, request) => {
  const inside = await serve(database.store, { [key]: needed });
  expect((await inside.ask(request)).errors).toBeUndefined();

  const past = await serve(database.store, { [key]: needed - 1 });
  const refused = await past.ask(request);
  expect(refused.code).toBe("LIMIT_EXCEEDED");
  expect(refused.message).toContain(String(needed - 1));
  expect(refused.message.replace(/[- ]/g, "")).toContain(key.slice("max".length).toLowerCase());
  const csv = await past.post("/csv", JSON.stringify(request));
  expect((await csv.json()).errors[0].message).toBe(refused.message);
});

test("the defaults let in ordinary nested questions, and many at once", async () => {
  const { ask } = await serve(database.store);
  const query = "{ identities(first: 100) { nodes { breakdown(by: [REPO]) { name } timeseries { time } } } }";
  const answers = await Promise.all(Array.from({ length: 32 + 20 }, () => ask(query)));
  expect(answers.flatMap((answer) => answer.errors ?? [])).toEqual([]);
});

const doubling = Array.from({ length: 40 }, (_, n) => `fragment F${n} on Query { ...F${n + 1} ...F${n + 1} }`);
test.each([
  ["pages in pages", { query: "{ sessions(first: 1000) { nodes { activities(first: 1000) { nodes { id } } } } }" }],
  [
    "rows of others",
    { query: "{ sessions(first: 1000) { nodes { breakdown(by: [REPO], limit: 249, others: true) { name } } } }" },
  ],
  ["fragments that double", { query: `{ ...F0 } ${doubling.join(" ")} fragment F40 on Query { __typename }` }],
  ["an unused fragment of repeats", { query: `{ __typename } fragment F on Stats { ${"count ".repeat(100_000)} }` }],
  ["endless brackets", { query: `{ stats(filter: { and: ${"[".repeat(200_000)} }` }],
])("the defaults refuse %s", async (_, request) => {
  expect((await (await serve(database.store)).ask(request)).code).toBe("LIMIT_EXCEEDED");
});

test("the defaults refuse a variable nested without end", async () => {
  const { post } = await serve(database.store);
  const filter = `${'{"not":'.repeat(50_000)}{}${"}".repeat(50_000)}`;
  const body = `{"query":"query ($f: ActivityFilter) { stats(filter: $f) { count } }","variables":{"f":${filter}}}`;
  expect((await (await post("/graphql", body)).json()).errors[0].extensions.code).toBe("LIMIT_EXCEEDED");
});

test.for([50, 1500, 3000, 6000])("a metric or a filter nested %i deep is refused", async (depth) => {
  const { post } = await serve(database.store);
  const nested = (opening: string) => `${opening.repeat(depth)}null${"}".repeat(depth)}`;
  for (const [query, value] of [
    ["query ($v: Metric!) { stats { value(of: $v) } }", nested('{"measure":"COUNT","per":')],
    ["query ($v: ActivityFilter) { stats(filter: $v) { count } }", nested('{"not":')],
  ]) {
    const response = await post("/graphql", `{"query":"${query}","variables":{"v":${value}}}`);
    expect((await response.json()).errors[0].extensions.code).toBe("LIMIT_EXCEEDED");
  }
});

test("a body of unstated length is cut off at the limit", async () => {
  const { begin } = await serve(database.store, { maxRequestBytes: 100 });
  const { request, reply } = begin("POST", "/graphql", { "content-type": "application/json" });
  request.write(" ".repeat(101));
  expect((await reply()).status).toBe(413);
});

test("requests in flight are counted per token, and reading apart from sending", async () => {
  const { ask, post, begin, inFlight, store } = await serveNew([], { maxRequestsInFlight: 2 });
  const busy = bearer(await createToken(store, { name: "busy", scopes: ["read", "ingest"] }));
  const other = bearer(await createToken(store, { name: "other", scopes: ["read"] }));
  const hold = () => begin("POST", "/graphql", busy).request;

  hold().write("{");
  await inFlight("read", 1);
  expect((await ask("{ __typename }", busy)).status).toBe(200);
  const second = hold();
  second.write("{");
  await inFlight("read", 2);
  const refused = await ask("{ __typename }", busy);
  expect(refused).toMatchObject({ status: 429, message: expect.stringContaining("--max-requests-in-flight") });
  expect(refused.headers.get("retry-after")).toBe("2");
  expect((await ask("{ __typename }", other)).status).toBe(200);
  expect((await post("/ingest", lines([activity(1)]), busy)).status).toBe(200);

  second.destroy();
  await inFlight("read", 1);
  expect((await ask("{ __typename }", busy)).status).toBe(200);
});

test("requests sent back to back on one connection give their places back when it closes", async () => {
  const { url, inFlight } = await serve(database.store);
  const path = `/graphql?query=${encodeURIComponent("subscription { activityAdded { id } }")}`;
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  socket.write(`GET ${path} HTTP/1.1\r\nHost: localhost\r\nAccept: text/event-stream\r\n\r\n`.repeat(3));
  await inFlight("subscription", 3);
  socket.destroy();
  await inFlight("subscription", 0);
});

test("subscriptions have a limit of their own", async () => {
  const { subscribe, inFlight } = await serve(database.store, { maxSubscriptions: 2, maxRequestsInFlight: 1 });
  const [first, second, third] = [await subscribe(), await subscribe(), await subscribe()];
  expect([first.status, second.status, third.status]).toEqual([200, 200, 429]);
  expect((await third.lastError()).message).toContain("--max-subscriptions");
  first.leave();
  await inFlight("subscription", 1);
  expect((await subscribe()).status).toBe(200);
});

const READ = "{ activities { nodes { time } } }";

test("a statement that outlasts the timeout fails with TIMEOUT", async () => {
  const { ask, store } = await serveNew(activities(1), { queryTimeout: 100 });
  const patient = (await serve(store, { queryTimeout: 100_000 })).ask;
  const unlock = await lockActivities(store);
  const waiting = patient(READ);
  expect(await ask(READ)).toMatchObject({ code: "TIMEOUT", message: expect.stringContaining("timeout of 100 ms") });
  await unlock();
  expect((await waiting).errors).toBeUndefined();
});

test("a statement is cancelled when its client goes away, and health answers meanwhile", async () => {
  const { post, send, store, log } = await serveNew(activities(1), { queryTimeout: 1_000_000 });
  await lockActivities(store);
  const reading = async () => {
    const { rowCount } = await store.pool.query(
      `SELECT FROM pg_stat_activity WHERE pid = ANY($1) AND wait_event_type = 'Lock'`,
      [readers],
    );
    return rowCount;
  };
  const readers: number[] = [];
  store.readPool.on("acquire", (client) => readers.push(Reflect.get(client, "processID")));
  const client = new AbortController();
  const asking = post("/graphql", JSON.stringify({ query: READ }), {}, client.signal).catch(() => "left");
  await expect.poll(reading, PATIENCE).toBe(1);
  expect((await send("GET", "/readyz")).status).toBe(200);

  client.abort();
  expect(await asking).toBe("left");
  await expect.poll(() => log.find((line) => line.route === "graphql")?.status, PATIENCE).toBe(499);
  await expect.poll(reading, PATIENCE).toBe(0);
  await expect.poll(() => store.readPool.totalCount - store.readPool.idleCount, PATIENCE).toBe(0);
  expect(log.filter((line) => line.msg === "internal error")).toEqual([]);
});

test("with every reading connection taken, queries wait, and logs and health checks do not", async () => {
  const { ask, post, send, metrics, store } = await serveNew();
  const taken = await Promise.all(Array.from({ length: store.readPool.options.max }, () => store.readPool.connect()));
  const asking = ask("{ stats { count } }");
  try {
    await expect.poll(metrics, PATIENCE).toContain('auditgraph_statements_waiting{pool="read"} 1');
    expect((await (await post("/ingest", lines(activities(2)))).json()).imported).toBe(2);
    for (const path of ["/healthz", "/readyz"]) expect((await send("GET", path)).status).toBe(200);
  } finally {
    for (const client of taken) client.release();
  }
  expect((await asking).data).toEqual({ stats: { count: 2 } });
});

test("the security page gives every limit's default", () => {
  const page = readFileSync(new URL("../../docs/security.md", import.meta.url), "utf8");
  const documented = new Map(
    [...page.matchAll(/^\| `(--[a-z-]+)` +\| (\w+) +\|/gm)].map(([, flag, text]) => [flag, text]),
  );
  for (const setting of SETTINGS.filter(({ key }) => key !== "corsOrigins")) {
    expect(documented.get(setting.flag), setting.flag).toBe(setting.defaultText);
  }
});

test("settings take units, and refuse what is not a value", () => {
  expect([parseBytes("512KB"), parseBytes("7"), parseMilliseconds("2m")]).toEqual([524_288, 7, 120_000]);
  expect(parseOrigins("https://A.example/, http://localhost:3000")).toEqual([
    "https://a.example",
    "http://localhost:3000",
  ]);
  for (const text of ["0", "-1", "1.5", "ten", "1kb", "9999999999"]) expect(() => parseCount(text)).toThrow(text);
  for (const text of ["*", "a.example", "https://*.example", "https://a.example/app"])
    expect(() => parseOrigins(text)).toThrow(text);
});
