import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { createContext } from "../../src/graphql/execution/context.ts";
import { queryRows } from "../../src/server/csv/query-rows.ts";
import { openTestStore } from "../support/store.ts";
import { activities, activity, serve, serveNew } from "./serve.ts";

const COUNT = 2100;
let database: Awaited<ReturnType<typeof openTestStore>>;
beforeAll(async () => {
  database = await openTestStore(activities(COUNT));
});
afterAll(() => database.close());

async function table(query: string, variables = {}, store = database.store) {
  const response = await (await serve(store)).post("/csv", JSON.stringify({ query, variables }));
  const text = await response.text();
  expect(response.headers.get("content-type"), text).toBe("text/csv; charset=utf-8");
  return parse(text, { skip_empty_lines: true });
}

test("gives one row an item, with dotted columns in the query's order", async () => {
  expect(
    await table(
      "{ breakdown(by: [REPO]) { key { repo group } ...S stats { n: errorCount } } } fragment S on Slice { stats { count } }",
    ),
  ).toEqual([
    ["key.repo", "key.group", "stats.count", "stats.n"],
    ["billing", "", "1050", "0"],
    ["crm", "", "1050", "0"],
  ]);
});

test("names the file as asked, and refuses a name that is not safe", async () => {
  const { post } = await serve(database.store);
  const named = (name: string) => post(`/csv?filename=${encodeURIComponent(name)}`, '{"query": "{ stats { count } }"}');
  expect((await named("repos 2026-05-01")).headers.get("content-disposition")).toContain('"repos 2026-05-01.csv"');
  for (const name of ["../a", 'a"b', "a\r\nb", ""]) expect((await named(name)).status).toBe(400);
});

test("keeps the columns of an empty result, and of objects that are null", async () => {
  expect(await table("{ violations { nodes { time policy { name } } } }")).toEqual([["time", "policy.name"]]);
  expect(await table('{ identity(name: "nobody") { activities { nodes { time } } } }')).toEqual([["time"]]);
  expect(await table('{ activities(filter: { to: "2024-01-01T00:00:01Z" }) { nodes { session { id } } } }')).toEqual([
    ["session.id"],
    [""],
  ]);
});

test("repeats what stands beside the list, and makes one row of a query without one", async () => {
  expect(await table('{ repo(name: "crm") { name breakdown(by: [STATEMENT_TYPE]) { name } } }')).toEqual([
    ["repo.name", "name"],
    ["crm", "SELECT"],
  ]);
  expect(await table("{ stats { count } }")).toEqual([["stats.count"], ["2100"]]);
});

test.each([
  "{ activities(direction: ASC) { nodes { activityId } } }",
  "{ page: activities(direction: ASC, last: 5) { totalCount edges { node { activityId } } pageInfo { endCursor } } }",
  "query ($n: Int = 2, $c: String) { ...Q } fragment Q on Query { activities(direction: ASC, first: $n, after: $c) { nodes { activityId } } }",
])("follows the cursors of %s", async (query) => {
  expect((await table(query)).flat()).toEqual(["activityId", ...activities(COUNT).map((record) => record.activityId)]);
});

test("follows a connection below an object, from the cursor given", async () => {
  const query = 'query ($after: String) { repo(name: "crm") { activities(after: $after) { edges { cursor } } } }';
  const all = await table(query);
  expect(all).toHaveLength(1 + COUNT / 2);
  expect(await table(query, { after: all[10][0] })).toEqual([all[0], ...all.slice(11)]);
});

test("now is one instant for all the pages", async () => {
  vi.setSystemTime("2024-01-01T12:00:00Z");
  onTestFinished(() => void vi.useRealTimers());
  const source = '{ activities(filter: { from: "now-1d" }) { nodes { id } } }';
  let rows = 0;
  for await (const _ of queryRows({ source, context: () => createContext({ store: database.store }) })) {
    if (++rows === 1) vi.setSystemTime("2024-02-01");
  }
  expect(rows).toBe(COUNT);
});

test("formulas stay text, negative numbers stay numbers, and other text is unchanged", async () => {
  const formulas = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1", " =1", "＝1"];
  const others = ['a,"b"\nc', "a;=1", "a\rb", "é = 1"];
  const records = [...formulas, ...others].map((statement, n) =>
    activity(n, { request: { statement }, response: { records: -5 } }),
  );
  const { store } = await serveNew(records);
  const query =
    "{ activities(direction: ASC) { nodes { request { statement } response { records } activityTypes blocked } } }";
  expect((await table(query, {}, store)).slice(1)).toEqual(
    [...formulas.map((text) => `'${text}`), ...others].map((text) => [text, "-5", '["query"]', "false"]),
  );
});

test("takes the query from the URL, a form or the body", async () => {
  const { send } = await serve(database.store);
  const query = "query ($r: String) { stats(filter: { repo: { eq: $r } }) { count } }";
  const form = new URLSearchParams({ query, variables: '{"r":"crm"}' }).toString();
  const expected = "stats.count\n1050\n";
  expect((await send("GET", `/csv?${form}`)).body).toBe(expected);
  expect((await send("POST", "/csv", { "content-type": "application/x-www-form-urlencoded" }, form)).body).toBe(
    expected,
  );
  expect(
    (await send("POST", '/csv?variables={"r":"crm"}', { "content-type": "application/graphql" }, query)).body,
  ).toBe(expected);
  const marked = await (await serve(database.store)).post("/csv?bom=true", JSON.stringify({ query }));
  expect(Buffer.from(await marked.arrayBuffer()).toString()).toBe("\uFEFFstats.count\n2100\n");
});

test("with lists=text, writes a list as its distinct values, which a spreadsheet does not run", async () => {
  const fieldsAccessed = ["=CCN", null, "EMAIL", "=CCN"].map((label, index) => ({ field: `t.c${index}`, label }));
  const { store, close } = await openTestStore([
    { activityId: "a", time: "2026-01-01T00:00:00Z", activityTypes: ["query", "x"], request: { fieldsAccessed } },
  ]);
  onTestFinished(close);
  const query = "{ activities { nodes { activityTypes request { fieldsAccessed { label } } violations { label } } } }";
  const response = await (await serve(store)).post("/csv?lists=text", JSON.stringify({ query }));
  expect(parse(await response.text())[1]).toEqual(["query, x", "'=CCN, EMAIL", ""]);
});

test.each([
  [{ query: "{ a: breakdown(by: [REPO]) { name } b: timeseries { time } }" }, /one list.* a and b/],
  [{ query: "{ repos { nodes { activities { nodes { id } } } } }" }, /one list.*repos.nodes.activities.nodes/],
  [{ query: "subscription { activityAdded { id } }" }, /subscription/],
  [{ query: "{ nothing }" }, /nothing/],
  [{ query: '{ timeseries(timeZone: "Mars") { time } }' }, /Mars/],
  [{ query: "{ stats { count } }", variables: "{" }, /variables/],
  [{}, /query/],
])("refuses %j with 400", async (request, cause) => {
  const response = await (await serve(database.store)).post("/csv", JSON.stringify(request));
  expect([response.status, (await response.json()).errors[0].message]).toEqual([400, expect.stringMatching(cause)]);
});

test("a failure on a later page breaks the transfer, and says so in the last line", async () => {
  const { begin, store } = await serveNew(
    activities(1001).map((record) => ({ ...record, filler: "x".repeat(30_000) })),
  );
  const { request, response } = begin("GET", `/csv?query=${encodeURIComponent("{ activities { nodes { raw } } }")}`);
  request.end();
  // The first page is more than the sockets hold, so the server waits for us before it asks for the second.
  const message = await response;
  await store.pool.query("ALTER TABLE auditgraph.activity_rows RENAME TO misplaced");
  let tail = "";
  await expect(async () => {
    for await (const chunk of message) tail = (tail + chunk).slice(-200);
  }).rejects.toThrow("aborted");
  expect(tail).toMatch(/\nERROR: this file is incomplete.*\n$/);
});
