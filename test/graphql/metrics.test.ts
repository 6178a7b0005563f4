import { describe, expect, it } from "vitest";
import { counts, record, useApi } from "./support/setup.ts";

const reading = (day: number, endUser: string, records: number | undefined, labels: string[] = [], isError = false) =>
  record(`2026-05-${day}T12:00:00Z`, {
    identity: { endUser },
    request: { fieldsAccessed: labels.map((label) => ({ field: `t.${label}`, label, accessType: "read" })) },
    response: { records, isError },
  });

const api = useApi([
  reading(11, "ann", 10, ["CCN", "EMAIL"]),
  reading(18, "ann", 40, ["CCN"], true),
  reading(11, "bob", 100, ["EMAIL"]),
  reading(18, "bob", 50, ["CCN"]),
  reading(19, "bob", 50, [], true),
  reading(20, "cy", undefined),
]);

const THIS_WEEK = 'filter: { from: "2026-05-18", to: "2026-05-25" }';
const GROWTH = '{ measure: RECORDS_SUM, per: { measure: RECORDS_SUM, shift: "1w" } }';

const rows = async (field: string) => (await api.query(`{ rows: ${field} }`)).rows;
const names = async (args: string) =>
  (await rows(`breakdown(by: [IDENTITY], ${args}) { name }`)).map(({ name }) => name);

describe("a metric", () => {
  it("ranks groups, with nulls last in either direction", async () => {
    expect(await names(`${THIS_WEEK}, rankBy: ${GROWTH}`)).toEqual(["ann", "bob", "cy"]);
    expect(await names(`${THIS_WEEK}, rankBy: ${GROWTH}, direction: ASC`)).toEqual(["bob", "ann", "cy"]);
  });

  it("counts zero for a group that its filter leaves empty", async () => {
    const isNew = '{ metric: { measure: COUNT, filter: { to: "2026-05-18" } }, is: { eq: 0 } }';
    expect(await names(`having: [${isNew}]`)).toEqual(["cy"]);
  });

  it("is shown without a second statement where it ranked the groups", async () => {
    const ask = (selection: string) =>
      api.execute(`{ breakdown(${THIS_WEEK}, by: [IDENTITY], rankBy: ${GROWTH}) { ${selection} } }`);
    const shown = await ask(`stats { value(of: ${GROWTH}) }`);
    expect(shown.data.breakdown.map(({ stats }) => stats.value)).toEqual([4, 1, null]);
    expect(shown.trace).toHaveLength((await ask("name")).trace.length);
  });

  it("keeps the buckets of a time series, empty ones too", async () => {
    const quiet = await rows(
      `timeseries(${THIS_WEEK}, interval: "1d", having: [{ measure: COUNT, is: { eq: 0 } }]) { time }`,
    );
    expect(quiet.map(({ time }) => time.slice(8, 10))).toEqual(["21", "22", "23", "24"]);
  });

  it("that needs the statements scope fails alone", async () => {
    const source = "{ stats { count value(of: { distinct: FINGERPRINT }) } }";
    const { data, errors } = await api.execute(source, {}, { canReadStatements: false });
    expect(data).toEqual({ stats: { count: 6, value: null } });
    expect(errors).toMatchObject([{ path: ["stats", "value"], extensions: { code: "FORBIDDEN" } }]);
  });

  const dividedBy = (levels: number) =>
    `${"{ measure: COUNT, per: ".repeat(levels)}{ measure: COUNT }${"}".repeat(levels)}`;
  const conditions = Array.from({ length: 33 }, (_, n) => `{ metric: { percentile: { of: BYTES, p: ${n} } }, is: {} }`);

  it("may nest per four levels deep", async () =>
    expect(await rows(`stats { value(of: ${dividedBy(4)}) }`)).toEqual({ value: 6 }));

  it.each([
    ["rankBy: {}", "BAD_USER_INPUT", "was given none"],
    ["rankBy: { measure: COUNT, distinct: REPO }", "BAD_USER_INPUT", "was given measure and distinct"],
    ["rankBy: { distinct: DAY_OF_WEEK }", "BAD_USER_INPUT", "DAY_OF_WEEK"],
    ["rankBy: { percentile: { of: BYTES, p: 101 } }", "BAD_USER_INPUT", "101"],
    ['rankBy: { measure: COUNT, shift: "1d" }', "BAD_USER_INPUT", "from is missing"],
    ["having: [{ is: { gt: 0 } }]", "BAD_USER_INPUT", "was given none"],
    ["having: [{ measure: COUNT, metric: { measure: COUNT }, is: {} }]", "BAD_USER_INPUT", "measure and metric"],
    [`rankBy: ${dividedBy(5)}`, "LIMIT_EXCEEDED", "5 levels deep; the limit is 4"],
    [`having: [${conditions}]`, "LIMIT_EXCEEDED", "34 different numbers; the limit is 32"],
  ])("is refused in %s", async (args, code, cause) => {
    const { errors } = await api.execute(`{ breakdown(by: [IDENTITY], ${args}) { name } }`);
    expect(errors).toMatchObject([{ message: expect.stringContaining(cause), extensions: { code } }]);
  });
});

describe("a percentile as a metric", () => {
  const spread = useApi(
    Array.from({ length: 1000 }, (_, n) =>
      record("2026-05-01T00:00:00Z", {
        identity: { endUser: `user${n % 7}` },
        response: { executionTimeNanos: ((n * 7919) % 1013) ** 3 - 1000 },
      }),
    ),
  );

  it.each([0, 0.1, 25, 50, 99.9, 100])("equals the summary's percentile %d, and ranks by it", async (p) => {
    const metric = `{ percentile: { of: EXECUTION_TIME, p: ${p} } }`;
    const { breakdown } = await spread.query(`{
      breakdown(by: [IDENTITY], rankBy: ${metric}) { stats { value(of: ${metric}) executionTimeMs { percentile(p: ${p}) } } }
    }`);
    const summarised = breakdown.map(({ stats }) => stats.executionTimeMs.percentile);
    expect(breakdown.map(({ stats }) => stats.value)).toEqual(summarised.toSorted((a, b) => b - a));
    expect(breakdown.map(({ stats }) => stats.value)).toEqual(summarised);
  });
});

describe("the row of others", () => {
  it.each([
    ["by: [IDENTITY], limit: 1", ["bob: 3", "(others): 3"]],
    ["by: [IDENTITY], limit: 1, offset: 1", ["ann: 2", "(others): 4"]],
    ["by: [IDENTITY], limit: 0", ["(others): 6"]],
    ["by: [GROUP]", ["(none): 6", "(others): 0"]],
    ["by: [IDENTITY], having: [{ measure: ERROR_COUNT, is: { eq: 0 } }]", ["cy: 1", "(others): 5"]],
    // Ann's first read has both labels. It is in the group listed, and so not among the others.
    ["by: [LABEL], limit: 1", ["CCN: 3", "(others): 3"]],
    ["by: [LABEL]", ["CCN: 3", "EMAIL: 2", "(others): 2"]],
    ["by: [LABEL, IDENTITY], limit: 2", ["CCN / ann: 2", "CCN / bob: 1", "(others): 3"]],
  ])("with %s", async (args, expected) =>
    expect(counts(await rows(`breakdown(${args}, others: true) { name stats { count } }`))).toEqual(expected),
  );

  it("opens like any other set, and leaves out the same groups when shifted", async () => {
    const [, others] = await rows(`breakdown(${THIS_WEEK}, by: [IDENTITY], limit: 1, others: true) {
      isOthers key { identity }
      breakdown(by: [IDENTITY]) { name }
      activities { totalCount }
      stats(shift: "1w") { records { sum } }
    }`);
    expect(others).toEqual({
      isOthers: true,
      key: { identity: null },
      breakdown: [{ name: "ann" }, { name: "cy" }],
      activities: { totalCount: 2 },
      stats: { records: { sum: 10 } },
    });
  });

  it("is the last series in each bucket", async () => {
    const series = await rows(
      'timeseries(interval: "1w", by: [IDENTITY], limit: 1, others: true) { name stats { count } }',
    );
    expect(counts(series)).toEqual(["bob: 1", "(others): 1", "bob: 2", "(others): 2"]);
  });

  it("is refused inside more than 1,000 rows", async () => {
    const { errors } = await api.execute(
      '{ timeseries(interval: "10m") { breakdown(by: [REPO], others: true) { name } } }',
    );
    expect(errors[0]).toMatchObject({
      message: expect.stringContaining("1297 rows"),
      extensions: { code: "LIMIT_EXCEEDED" },
    });
  });
});
