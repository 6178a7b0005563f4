import { describe, expect, it } from "vitest";
import { queriesForEveryField } from "./support/selections.ts";
import { useApi } from "./support/setup.ts";
import { traffic } from "./support/traffic.ts";

const few = useApi(traffic(3));
const many = useApi(traffic(12));

async function statements(api, source: string, context = {}): Promise<string[]> {
  const { errors, trace } = await api.execute(source, {}, context);
  expect(errors).toBeUndefined();
  return trace.map(({ sql }) => sql);
}

describe("the number of SQL statements does not grow with the rows", () => {
  async function expectNoGrowth(source: string) {
    expect((await statements(many, source)).length).toBeLessThanOrEqual((await statements(few, source)).length);
  }

  it.each(queriesForEveryField())("of $field", ({ source }) => expectNoGrowth(source));

  it.each([
    '{ timeseries(interval: "1d") { stats(shift: "1d") { count } } }',
    '{ timeseries(interval: "1d", by: [REPO]) { stats(filter: { isError: true }) { count } } }',
    '{ timeseries(interval: "1d") { breakdown(by: [LABEL]) { stats { count } } } }',
    '{ timeseries(interval: "1d") { timeseries(interval: "12h") { stats { count } } } }',
    '{ timeseries(interval: "1d") { activities(first: 1) { totalCount nodes { id } } violations { nodes { id } } } }',
    "{ repos { nodes { breakdown(by: [IDENTITY]) { breakdown(by: [LABEL]) { activities { nodes { id } } } } } } }",
    "{ repos { nodes { breakdown(by: [LABEL], rankBy: { measure: COUNT, filter: { isError: true } }) { name } } } }",
    '{ timeseries(interval: "1d", by: [REPO], limit: 1, others: true) { stats { value(of: { measure: COUNT, shift: "1d" }) } } }',
    "{ activities { nodes { session { identity { repos { stats { count } } } } } } }",
  ])("of %s", expectNoGrowth);

  it("and is a handful for a table of identities", async () => {
    const source = "{ identities(first: 100) { nodes { name lastSeen stats { count records { sum } } } } }";
    expect((await statements(many, source)).length).toBeLessThanOrEqual(5);
  });
});

describe.each([
  ["stats", (fields: string) => `{ stats { ${fields} } }`],
  ["a breakdown", (fields: string) => `{ breakdown(by: [REPO]) { stats { ${fields} } } }`],
  ["a timeseries", (fields: string) => `{ timeseries(interval: "1d") { stats { ${fields} } } }`],
  ["an entity", (fields: string) => `{ repos { nodes { stats { ${fields} } } } }`],
])("only the measures asked for are computed for %s", (_, ask) => {
  const readsBytes = async (fields: string) =>
    /bytes/.test((await statements(few, ask(fields), { useRollups: false })).join());

  it("named directly", async () => {
    expect(await readsBytes("count records { sum }")).toBe(false);
    expect(await readsBytes("bytes { sum }")).toBe(true);
  });

  it("named in fragments, or skipped", async () => {
    expect(await readsBytes("count bytes @skip(if: true) { sum }")).toBe(false);
    expect(await readsBytes("... on Stats { size: bytes { ... { sum } } }")).toBe(true);
  });
});
