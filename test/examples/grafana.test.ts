import { readFile } from "node:fs/promises";
import { afterAll, beforeAll, expect, test } from "vitest";
import dashboard from "../../examples/grafana/dashboard.json" with { type: "json" };
import { generateLogs } from "../../seeds/generate.ts";
import { serveRecords } from "../dashboard/serve-records.ts";

const TO = Date.parse("2026-03-10T12:34:56.789Z");
const FROM = TO - 7 * 86_400_000;
const [, repos] = dashboard.templating.list;
const targets = dashboard.panels.map(({ title, targets: [target] }) => ({ title, target }));

let sample: Awaited<ReturnType<typeof serveRecords>>;
beforeAll(async () => {
  sample = await serveRecords(generateLogs({ count: 3000, days: 8, end: new Date(TO) }));
});
afterAll(() => sample.close());

const pick = (root, selector) =>
  selector.split(".").reduce((value, key) => (value === null ? null : value?.[key]), root);

async function post(path: string, body: object) {
  const request = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  return (await fetch(new URL(path, sample.url), request)).json();
}

/** Infinity's backend fills in its macros in the query only, and leaves out variables that are not JSON. */
function sendAsInfinity(query: string, variables: string) {
  const withRange = query.replaceAll(/\$\{__time(From|To)\}/g, (_, end) => String(end === "From" ? FROM : TO));
  return post("/graphql", { query: withRange, variables: variables.includes("$") ? null : JSON.parse(variables) });
}

/** Does what Grafana and Infinity's backend parser do with a query, and gives its columns by name. */
async function runAsInfinity({ url_options, root_selector, columns }, chosenRepos?: string[]) {
  // Grafana replaces its variables in the query as well, and puts in a custom "All" value as it stands.
  const values = { __from: FROM, __to: TO, __interval_ms: 3_600_000, datasource: "uid", repos: chosenRepos };
  const interpolate = (text: string) =>
    text.replace(/\$(\w+)|\$\{(\w+)(:json)?\}/g, (whole, bare, braced, json) => {
      const name = bare ?? braced;
      if (!(name in values)) return whole;
      if (values[name] === undefined) return repos.allValue;
      return json ? JSON.stringify(values[name]) : String(values[name]);
    });
  const reply = await sendAsInfinity(
    interpolate(url_options.body_graphql_query),
    interpolate(url_options.body_graphql_variables),
  );
  expect(reply.errors).toBeUndefined();
  const rows = [pick(reply, root_selector)].flat();
  return Object.fromEntries(columns.map(({ text, selector }) => [text, rows.map((row) => pick(row, selector))]));
}

test.each(targets)("the panel $title finds every column that it selects", async ({ target }) => {
  const table = await runAsInfinity(target);
  for (const { text, type } of target.columns) {
    const values = table[text].filter((value) => value !== null);
    const isTime = (value) => /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(value);
    expect(new Set(values.map((value) => (isTime(value) ? "timestamp" : typeof value))), text).toEqual(new Set([type]));
  }
  // Grafana splits rows into series only when they are in order of time.
  if (target.format === "timeseries") expect(table.Time).toEqual(table.Time.toSorted());
});

test("the time range and the repos variable narrow the panels", async () => {
  const chosen = (await runAsInfinity(repos.query.infinityQuery)).Repo.slice(0, 2);
  const { all, some } = await sample.query(
    `query ($from: DateTime, $chosen: [String!]) {
      all: stats(filter: { from: $from }) { count }
      some: stats(filter: { from: $from, repo: { in: $chosen } }) { count }
    }`,
    { from: FROM, chosen },
  );
  expect(some.count).toBeGreaterThan(0);
  expect((await runAsInfinity(targets[0].target)).Activities).toEqual([all.count]);
  expect((await runAsInfinity(targets[0].target, chosen)).Activities).toEqual([some.count]);
});

test("without a browser, the panels and the documented queries work and keep their time range", async () => {
  const page = await readFile(new URL("../../docs/bi.md", import.meta.url), "utf8");
  const documented = [...page.matchAll(/```text([^`]+)/g)].map(([, query]) => [query, "null"]);
  const panels = targets.map(({ target: { url_options: sent } }) => [
    sent.body_graphql_query,
    sent.body_graphql_variables,
  ]);
  const replies = await Promise.all(
    [...panels, ...documented].map(([query, variables]) => sendAsInfinity(query, variables)),
  );
  expect(documented).toHaveLength(2);
  expect(replies.flatMap(({ errors }) => errors ?? [])).toEqual([]);
  expect([replies[0].data.stats.count]).toEqual((await runAsInfinity(targets[0].target)).Activities);
});

test("the documented query for Wild GraphQL takes the variables that it sends, declared or not", async () => {
  const page = await readFile(new URL("../../docs/bi.md", import.meta.url), "utf8");
  const query = page.split("## Grafana with Wild GraphQL")[1].match(/```graphql([^`]+)/)[1];
  const variables = { from: FROM, to: TO, interval_ms: 3_600_000, maxDataPoints: 500, refId: "A" };
  const { data, errors } = await post("/graphql", { query, variables });
  expect(errors).toBeUndefined();
  expect(new Set(data.timeseries.map(({ time }) => time)).size).toBe(7 * 24 + 1);
});
