// Questions drawn at large seldom meet the conditions under which fewer records are read. These are drawn to meet them.
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { useApi } from "../graphql/support/setup.ts";
import { expectAgreement, inStoredOrder, runs, SEED, TIMEOUT_MS, toLines } from "./agreement.ts";
import type { Activity } from "./api/activity.ts";
import { block } from "./api/values.ts";
import { merged, oneOf, some, sometimes, upTo, weighted } from "./draw/draw.ts";
import { closedRange, filter, numberCondition, VALUES } from "./draw/filters.ts";
import { AUTUMN } from "./draw/instants.ts";
import { TIME_ZONES } from "./draw/pools.ts";
import { printField } from "./draw/print.ts";
import { drawRecords } from "./draw/records.ts";

const IDS = ["1001", "90210", "4455667", "12345678901234567890"];
const STATEMENTS = [
  ...IDS.map((id) => `SELECT a FROM t WHERE b = ${id} AND c = 'x${id.slice(1)}'`),
  "SELECT a FROM t_9021 WHERE b = 1",
  `INSERT INTO t VALUES ('${"x".repeat(2000)}', 4455)`,
];

const records = drawRecords(AUTUMN, SEED + 3000, 250).map((record, index) => ({
  ...record,
  request: { ...block(record.request), statement: STATEMENTS[index % 23] ?? "BEGIN" },
  response: { ...block(record.response), records: index % 13 === 0 ? undefined : (index * 7919) % 2000 },
}));

const by = oneOf(["REPO", "IDENTITY", "LABEL", "DATASET", "SEVERITY", "SESSION", "CONTEXT_USER", "HOUR_OF_DAY"]);
const totals = weighted([3, fc.constant("count")], [1, oneOf(["count errorCount", "records { sum }"])]);

function questionsWith(condition: fc.Arbitrary<object>) {
  const filtered = merged(sometimes(3, filter(AUTUMN, 0)), sometimes(5, closedRange(AUTUMN)), condition);
  return fc.tuple(filtered, some(by, 1, 1), totals, upTo(3)).map(([filter, by, totals, form]) => {
    const slice = `name stats { ${totals} }`;
    const fields = [
      printField("stats", { filter }, totals),
      printField("breakdown", { filter, by, limit: 5 }, slice),
      printField("timeseries", { filter, by, limit: 2, interval: "1d" }, `time ${slice}`),
      printField("activities", { filter, first: 5 }, "totalCount nodes { activityId }"),
    ];
    return `{ ${fields[form]} }`;
  });
}

const equal = (names: string[]) =>
  oneOf(names).chain((name) => oneOf(VALUES[name]).map((value) => ({ [name]: { eq: value } })));

const SHORTCUTS: Record<string, [condition: fc.Arbitrary<object>, sign: RegExp]> = {
  "a number that most activities pass": [
    fc.record({
      records: weighted([4, oneOf([{ lt: 1900 }, { gte: 54 }, { gt: 0, lte: 1957 }])], [1, numberCondition([1, 1999])]),
    }),
    /-count\(\*\)/,
  ],
  "digits in the statement": [
    fc
      .tuple(oneOf([...IDS, "9021", "7777"]), upTo(2), upTo(4))
      .map(([id, start, more]) => ({ statement: { contains: id.slice(start, start + 4 + more) } }))
      .chain((search) => oneOf([search, search, { not: search }, { or: [search, { isError: true }] }])),
    /literal_blocks/,
  ],
  "a negation": [
    weighted(
      [2, fc.record({ not: equal(["repo", "identity", "statementType", "label"]) })],
      [1, oneOf(["repoId", "identity", "service"]).map((name) => ({ [name]: { isNull: true } }))],
    ),
    /order by hour desc limit 1/,
  ],
  "a number that half of the activities pass": [
    merged(closedRange(AUTUMN), fc.record({ records: numberCondition([900, 1100]) })),
    /with cells as/,
  ],
  "hours or days of the week": [
    merged(equal(["hourOfDay", "dayOfWeek"]), fc.record({ timeZone: oneOf(TIME_ZONES) })),
    /hour < \(\d+\)\) or \(hour >= /,
  ],
};

describe.each([
  ["all rolled up", 0],
  ["some not yet rolled up", 25],
])("with records that are %s, the API agrees with the reference", { timeout: TIMEOUT_MS }, (_, late) => {
  const api = useApi(toLines(records.slice(0, records.length - late)));
  let activities: Activity[];

  beforeAll(async () => {
    await api.load(toLines(records));
    activities = await inStoredOrder(api, records);
  });

  it.for(Object.entries(SHORTCUTS))("about %s", async ([, [condition, sign]]) => {
    let taken = 0;
    const watched = {
      async execute(...args: Parameters<typeof api.execute>) {
        const result = await api.execute(...args);
        if (result.trace.some(({ sql }) => sign.test(sql))) taken++;
        return result;
      },
    };
    await expectAgreement(watched, activities, questionsWith(condition), runs(25, SEED + late));
    expect(taken).toBeGreaterThan(2);
  });
});
