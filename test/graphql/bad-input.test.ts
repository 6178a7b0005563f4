import { describe, expect, it } from "vitest";
import { useApi } from "./support/setup.ts";
import { traffic } from "./support/traffic.ts";

const api = useApi(traffic(2));

async function expectRefusal(source: string, named: string, variables = {}) {
  const { errors } = await api.execute(source, variables);
  expect(errors?.map(({ extensions, message }) => ({ code: extensions.code, message }))).toEqual([
    { code: "BAD_USER_INPUT", message: expect.stringContaining(named) },
  ]);
}

const RANGE = 'filter: { from: "2026-05-01", to: "2026-05-02" }';

it.each([
  ['stats(filter: { from: "last week" }) { count }', "last week"],
  ['stats(filter: { to: "2026-02-30" }) { count }', "2026-02-30"],
  ['stats(filter: { to: "now-7q" }) { count }', "now-7q"],
  ['stats(filter: { clientNetwork: ["10.0.0.0/33"] }) { count }', "10.0.0.0/33"],
  ['stats(filter: { not: { clientNetwork: ["office"] } }) { count }', "office"],
  ['stats(filter: { hourOfDay: { eq: "01" }, timeZone: "Mars/Olympus" }) { count }', "Mars/Olympus"],
  [`stats(${RANGE}, shift: "1d", timeZone: "Mars/Olympus") { count }`, "Mars/Olympus"],
  [`stats(${RANGE}, shift: "-1d") { count }`, "-1d"],
  ['stats(filter: { from: "2026-05-01" }, shift: "1d") { count }', "shift"],
  ["stats { distinct(of: HOUR_OF_DAY) }", "HOUR_OF_DAY"],
  ["stats { records { percentile(p: 100.5) } }", "100.5"],
  ["stats { records { percentile(p: -1) } }", "-1"],
  ["breakdown(by: [REPO], limit: -2) { name }", "-2"],
  ["breakdown(by: [REPO], offset: -3) { name }", "-3"],
  ['breakdown(by: [HOUR_OF_DAY], timeZone: "Mars/Olympus") { name }', "Mars/Olympus"],
  ['timeseries(interval: "fortnight") { name }', "fortnight"],
  ['timeseries(interval: "0h") { name }', "0h"],
  ["timeseries(interval: -5) { name }", "-5"],
  ['timeseries(interval: "99999999999999999999mo") { name }', "99999999999999999999mo"],
  ['timeseries(timeZone: "Mars/Olympus") { name }', "Mars/Olympus"],
  ["timeseries(by: [REPO], limit: -2) { name }", "-2"],
  ["activities(first: -1) { nodes { id } }", "-1"],
  ["sessions(last: -1) { nodes { id } }", "-1"],
  ["repo { id }", "repoId"],
  ['node(id: "nonsense") { id }', "nonsense"],
])("refuses %s, naming %s", (field, named) => expectRefusal(`{ ${field} }`, named));

it("refuses a bad time or interval in a variable", async () => {
  await expectRefusal("query ($f: ActivityFilter) { stats(filter: $f) { count } }", "soon", { f: { from: "soon" } });
  await expectRefusal("query ($i: Interval) { timeseries(interval: $i) { name } }", "often", { i: "often" });
});

it("refuses a page of more than 1,000 rows, naming both numbers", async () => {
  const { errors } = await api.execute("{ activities(first: 1001) { nodes { id } } }");
  expect(errors?.[0].extensions.code).toBeOneOf(["BAD_USER_INPUT", "LIMIT_EXCEEDED"]);
  expect(errors?.[0].message).toMatch(/1,?001/);
  expect(errors?.[0].message).toMatch(/1,?000/);
});

it("leaves the other root fields' answers standing", async () => {
  const { data } = await api.execute("{ stats { count } breakdown(by: [REPO], limit: -1) { name } }");
  expect(data).toEqual({ stats: { count: 4 }, breakdown: null });
});

/** The token with each character of what it encodes left out, and replaced. */
function damaged(token: string): string[] {
  const bytes = Buffer.from(token, "base64").toString("latin1");
  const edits = [...bytes].flatMap((_, at) =>
    ["", "x", "\0", "9".repeat(25)].map((text) => bytes.slice(0, at) + text + bytes.slice(at + 1)),
  );
  return [...new Set(edits)]
    .filter((_, index) => index % 3 === 0)
    .map((edit) => Buffer.from(edit, "latin1").toString("base64url"));
}

async function expectNoInternalError(source: string, tokens: string[]) {
  for (const token of tokens) {
    const { errors = [] } = await api.execute(source, { token });
    expect(
      errors.filter(({ extensions }) => extensions.code !== "BAD_USER_INPUT"),
      token,
    ).toEqual([]);
  }
}

describe.each(["activities", "violations", "identities", "repos", "policies", "sessions"])("%s", (list) => {
  const firstEdge = async (name: string) =>
    (await api.query(`{ list: ${name} { edges { cursor node { id } } } }`)).list.edges[0];

  it("refuses what is not a cursor", async () => {
    await expectRefusal(`{ ${list}(after: "nonsense") { nodes { id } } }`, "nonsense");
    await expectRefusal(`{ ${list}(last: 1, before: "bnVsbA") { nodes { id } } }`, "bnVsbA");
  });

  it("refuses the cursor of another list", async () => {
    const { cursor } = await firstEdge(list === "activities" ? "identities" : "activities");
    await expectRefusal(`{ ${list}(after: "${cursor}") { nodes { id } } }`, cursor.slice(0, 20));
  });

  it("answers or refuses a damaged cursor or id, and never fails on one", async () => {
    const { cursor, node } = await firstEdge(list);
    await expectNoInternalError(`query ($token: String) { ${list}(after: $token) { nodes { id } } }`, damaged(cursor));
    await expectNoInternalError("query ($token: ID!) { node(id: $token) { id } }", damaged(node.id));
  });
});

it("refuses a cursor that was made for another order", async () => {
  const { endCursor } = (await api.query("{ activities(orderBy: BYTES) { pageInfo { endCursor } } }")).activities
    .pageInfo;
  await expectRefusal(
    `{ activities(orderBy: RECORDS, after: "${endCursor}") { nodes { id } } }`,
    endCursor.slice(0, 20),
  );
});
