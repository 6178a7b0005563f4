import { describe, expect, test } from "vitest";
import { record, useApi } from "../graphql/support/setup.ts";

const activity = (hour: number, records: number | undefined, user?: string) =>
  record(`2026-05-04T0${hour}:30:00Z`, {
    identity: { repoUser: "shop" },
    cyralContext: { user },
    client: { host: "10.0.0.1", connectionId: "c1" },
    request: { statement: "SELECT 1", fieldsAccessed: [{ field: "users.email", label: "EMAIL", accessType: "read" }] },
    response: { records, bytes: records },
  });

const api = useApi([
  activity(1, 999),
  activity(1, 1000, "ann"),
  activity(2, 1001, "bo"),
  activity(2, 1001, "bo"),
  activity(3, undefined),
  activity(3, 0),
]);

async function ask(source: string) {
  const { data, errors, trace } = await api.execute(source);
  expect(errors).toBeUndefined();
  return { data, sources: [...new Set(trace.flatMap(({ sources }) => sources))] };
}

test.for(["CLIENT_HOST, FIELD", "APPLICATION, FINGERPRINT", "SIDECAR_NODE, IDENTITY", "ERROR, LABEL", "SESSION"])(
  "a rollup alone gives every total by %s",
  async (by) => {
    const { data, sources } = await ask(`{ breakdown(by: [${by}]) { stats { errorCount bytes { min max avg } } } }`);
    expect(data.breakdown).toEqual([{ stats: { errorCount: 0, bytes: { min: 0, max: 1001, avg: 4001 / 5 } } }]);
    expect(sources).toHaveLength(1);
    expect(sources).not.toContain("records");
  },
);

test("activities with a context user come from the records, and the others from a rollup", async () => {
  const { data, sources } = await ask("{ breakdown(by: [CONTEXT_USER]) { name stats { count records { sum } } } }");
  expect(data.breakdown.map(({ name, stats }) => [name, stats.count, stats.records.sum])).toEqual([
    ["(none)", 3, 999],
    ["bo", 2, 2002],
    ["ann", 1, 1000],
  ]);
  expect(sources).toEqual(["actors", "records"]);
});

describe("a condition on a number is exact among the numbers that share a bin", () => {
  test.for([
    ["gte: 1000", 3],
    ["gt: 1000", 2],
    ["eq: 1000", 1],
    ["gt: 999.5, lt: 1000.5", 1],
    ["gt: 1e-300", 4],
    ["gte: 1000, lte: 5", 0],
    ["gte: 1, lte: 1.7976931348623157e308", 4],
    ["gt: 1.7976931348623157e308", 0],
  ] as const)("%s", async ([condition, count]) => {
    const { data } = await ask(`{
      passing: stats(filter: { records: { ${condition} } }) { count }
      failing: stats(filter: { not: { records: { ${condition} } } }) { count }
    }`);
    expect(data).toEqual({ passing: { count }, failing: { count: 6 - count } });
  });
});
