import { describe, expect, it } from "vitest";
import { serve } from "../server/serve.ts";
import { record, useApi } from "./support/setup.ts";

const reading = (repo: string, endUserEmail: string, label: string, statement: string) =>
  record("2026-05-01T12:00:00Z", {
    repo: { name: repo },
    identity: { endUserEmail },
    client: { connectionId: `to ${repo}` },
    request: {
      statement,
      statementType: "SELECT",
      fieldsAccessed: [{ field: `public.${repo}.a`, label, accessType: "read" }],
    },
  });

const api = useApi([
  reading("orders", "ann@example.test", "CCN", "SELECT a FROM orders WHERE b = 1"),
  reading("orders", "éva@example.test", "EMAIL", "SELECT a FROM orders WHERE b = 2"),
  reading("payroll", "anna@example.test", "SALARY", "SELECT a FROM payroll"),
]);

const COUNT = "query ($filter: ActivityFilter) { stats(filter: $filter) { count } }";

async function messages(filter: object, options = {}): Promise<string[]> {
  const { errors, extensions } = await api.execute(COUNT, { filter }, options);
  expect(errors).toBeUndefined();
  return extensions?.warnings.map(({ message }) => message) ?? [];
}

describe("a value that no activity has", () => {
  it("leaves the answer standing, and is named with the field that was given it", async () => {
    const { data, extensions } = await api.execute('{ cards: stats(filter: { label: { eq: "ccn" } }) { count } }');
    expect(data).toEqual({ cards: { count: 0 } });
    expect(extensions).toEqual({
      warnings: [{ message: 'No activity has label "ccn". Did you mean "CCN"?', path: ["cards"] }],
    });
  });

  it.each([
    [{ repo: { in: ["orders", "payrol"] } }, 'No activity has repo "payrol". Did you mean "payroll"?'],
    [{ not: { repo: { eq: "odrers" } } }, 'No activity has repo "odrers". Did you mean "orders"?'],
    [{ dataset: { eq: "orders" } }, 'No activity has dataset "orders". Did you mean "public.orders"?'],
    [{ identity: { eq: "anna" } }, 'No activity has identity "anna". Did you mean "anna@example.test"?'],
    [{ label: { eq: "PHONE" } }, 'No activity has label "PHONE". Its values are "CCN", "EMAIL", "SALARY".'],
    [{ dayOfWeek: { eq: "weekend" } }, expect.stringContaining('Its values are "1", "2"')],
    [{ session: { eq: "to order" } }, 'No activity has session "to order".'],
    [{ policy: { eq: "" } }, 'No activity has policy "".'],
  ])("in %j gets a warning", async (filter, message) => expect(await messages(filter)).toEqual([message]));

  it.each([
    { label: { eq: "CCN" }, repo: { eq: "payroll" }, from: "2030-01-01" },
    { identity: { eq: "ANN@example.test" }, category: { eq: "data read" }, hourOfDay: { eq: "3" } },
    { fingerprint: { eq: "SELECT a FROM orders WHERE b = ?" } },
    { label: { contains: "nothing" }, repo: { in: [] } },
  ])("is not what %j names", async (filter) => {
    expect(await messages(filter)).toEqual([]);
    expect(await messages(filter, { filter: { isError: false } })).toEqual([]);
  });

  it("is found in metrics, lists and nested fields, and named once", async () => {
    const { extensions } = await api.execute(`{
      repos(filter: { tag: { eq: "x" } }) { totalCount }
      breakdown(by: [REPO], rankBy: { measure: COUNT, per: { measure: COUNT, filter: { group: { eq: "x" } } } }) {
        stats { value(of: { measure: COUNT, filter: { dbRole: { eq: "x" } } }) }
      }
    }`);
    expect(extensions.warnings.map(({ path }) => path)).toEqual([
      ["breakdown"],
      ["breakdown", "stats", "value"],
      ["repos"],
    ]);
  });

  it("is named ten times at most", async () => {
    const found = await messages({ repo: { in: Array.from({ length: 500 }, (_, index) => `${index}`) } });
    expect(found).toHaveLength(11);
    expect(found.at(-1)).toContain("Only the first 10");
  });
});

describe("a token", () => {
  it("is told nothing of values outside its filter, not even that they exist", async () => {
    const token = { filter: { repo: { eq: "orders" } } };
    expect(
      await messages({ label: { in: ["SALARY", "SALARX"] }, identity: { eq: "anna@example.test" } }, token),
    ).toEqual([
      'No activity has identity "anna@example.test". Did you mean "ann@example.test" or "éva@example.test"?',
      'No activity has label "SALARY". Its values are "CCN", "EMAIL".',
      'No activity has label "SALARX". Its values are "CCN", "EMAIL".',
    ]);
  });

  it("without the statements scope is told of no fingerprint", async () => {
    const filter = { or: [{ fingerprint: { eq: "SELECT a FROM payrol" } }] };
    expect(await messages(filter)).toEqual([expect.stringContaining("payroll")]);
    const { errors, extensions } = await api.execute(COUNT, { filter }, { canReadStatements: false });
    expect(errors.map((error) => error.extensions.code)).toEqual(["FORBIDDEN"]);
    expect(extensions).toBeUndefined();
  });
});

describe("a date without a zone", () => {
  it("gets a warning beside a timeZone", async () => {
    const source = '{ timeseries(filter: { from: "2026-05-01" }, interval: "1d", timeZone: "Asia/Tokyo") { time } }';
    expect((await api.execute(source)).extensions.warnings).toEqual([
      { message: expect.stringContaining('write "2026-05-01[Asia/Tokyo]"'), path: ["timeseries"] },
    ]);
    expect(await messages({ timeZone: "Asia/Tokyo", and: [{ from: "20260501", to: "now/d" }] })).toHaveLength(2);
  });

  it.each([
    { from: "2026-05-01" },
    { from: "2026-05-01", timeZone: "UTC" },
    { from: "2026-05-01[UTC]", to: "now-1d", timeZone: "Asia/Tokyo" },
    { from: "2026-05-01T00:00:00Z", timeZone: "Asia/Tokyo" },
  ])("is not the case in %j", async (filter) => expect(await messages(filter)).toEqual([]));
});

it("a metric whose range lies outside its field's gets a warning", async () => {
  const ask = (from: string) =>
    api.execute(
      `{ breakdown(filter: { from: "${from}" }, by: [REPO], rankBy: { measure: COUNT, filter: { to: "2026-05-01" } }) { name } }`,
    );
  expect((await ask("2026-05-01")).extensions.warnings).toEqual([
    { message: expect.stringContaining("counts nothing"), path: ["breakdown"] },
  ]);
  expect((await ask("2026-04-30")).extensions).toBeUndefined();
});

it("warnings come over HTTP beside the trace, and in a header of a table", async () => {
  const { post } = await serve(api.store);
  const query = '{ activities(filter: { identity: { eq: "eva@example.test" } }) { nodes { id } } }';
  const warnings = [{ message: expect.stringContaining('"éva@example.test"'), path: ["activities"] }];
  const answer = await post("/graphql", JSON.stringify({ query, extensions: { explain: true } }));
  expect((await answer.json()).extensions).toEqual({ warnings, explain: expect.any(Array) });
  const table = await post("/csv", JSON.stringify({ query }));
  expect(JSON.parse(table.headers.get("x-warnings"))).toEqual(warnings);
});
