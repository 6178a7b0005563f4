import fc from "fast-check";
import { expect, test } from "vitest";
import { formerFingerprintOf } from "../../src/model/fingerprint/former-rule.ts";
import { useApi } from "../graphql/support/setup.ts";

const SQL_TYPES = ["postgresql", "mysql", "sqlserver", "oracle", "snowflake", "redshift", "dremio", "other", undefined];
const value = fc.constantFrom("1", "-2.5", ".5", "'a'", "'it''s'", "N'x'", "NULL", "true", "$1", ":1", "?", "_utf8'x'");
const list = fc.array(value, { minLength: 1, maxLength: 4 }).map((values) => values.join(","));
const sql = fc
  .tuple(
    fc.constantFrom("SELECT a FROM t WHERE", "select  A from t where", "/* 1 'x' */ DELETE FROM t\nWHERE"),
    fc.oneof(
      value.map((one) => `b=${one}`),
      list.map((values) => `b IN (${values})`),
    ),
    fc.constantFrom("", ";", " -- it's 1", " /*trace='00-1'*/"),
  )
  .map(([start, condition, end]) => `${start} ${condition}${end}`);

const STATEMENTS = [
  ...fc.sample(fc.tuple(fc.constantFrom(...SQL_TYPES), sql), { seed: 1, numRuns: 15 }),
  ["postgresql", 'SELECT a FROM u WHERE b = "c"'],
  ["mysql", 'SELECT a FROM u WHERE b = "d"'],
  ["mysql", "SELECT a FROM u WHERE b = 5"],
  ["mysql", "SELECT a # it's\nFROM u WHERE b = 'x'"],
  ["mysql", String.raw`SELECT 'a\', bc' FROM u`],
  ["sqlserver", "SELECT [Address 1] FROM u WHERE b = @b"],
  ["sqlserver", "SELECT [Address 2], [it's] FROM u"],
  ["oracle", "SELECT q'[it's]' FROM u"],
  ["oracle", "ALTER USER ann IDENTIFIED BY tiger"],
  ["postgresql", "SAVEPOINT s1"],
  ["postgresql", "-- ping"],
  ["postgresql", "SELECT ARRAY[1, 2], $$a$$"],
  ["postgresql", `SELECT [a 1] WHERE b IN (${"1, ".repeat(2000)}1)`],
  ["mongodb", '{"find":"t","filter":{"a":{"$oid":"1"},"b":{"$in":[1,true]}},"$db":"shop"}'],
  ["mongodb", '{"aggregate": "t", "pipeline": [{"$lookup": {"from": "u"}}]}'],
  ["mongodb", '{"aggregate": "t", "pipeline": [{"$lookup": {"from": "v"}}]}'],
  ["mongodb", `db.getCollection('t').find({'a': "x", b: 1})`],
  ["dynamodb", '{"Key": {"a": {"S": "x"}}, "TableName": "t"}'],
  ["s3", "GET /b/2024/part-17a.csv?versionId=3"],
  ["s3", "GET /b/part-17.csv"],
];

const api = useApi(
  STATEMENTS.map(([type, statement], index) => ({
    activityId: String(index),
    activityTime: "2026-03-01T00:00:00Z",
    repo: { type },
    request: { statement },
  })),
);

async function matching(fingerprint: object): Promise<string[]> {
  const source = `query ($fingerprint: StringFilter) {
    activities(filter: { fingerprint: $fingerprint }, first: 100) { nodes { request { statement } } }
  }`;
  return (await api.query(source, { fingerprint })).activities.nodes.map(({ request }) => request.statement);
}

test("a statement, and the fingerprint that 0.1.0 gave it, both match it", async () => {
  for (const [, statement] of STATEMENTS) {
    expect(await matching({ eq: statement })).toContain(statement);
    expect(await matching({ eq: formerFingerprintOf(statement) })).toContain(statement);
  }
});

test("a list of fingerprints of 0.1.0 matches at least what it did", async () => {
  const some = fc.subarray(STATEMENTS.map(([, statement]) => statement));
  await fc.assert(
    fc.asyncProperty(some, async (statements) => {
      expect(await matching({ in: statements.map(formerFingerprintOf) })).toEqual(expect.arrayContaining(statements));
    }),
    { seed: 1, numRuns: 5 },
  );
});

test("a breakdown's key matches exactly the activities of its row", async () => {
  const { breakdown } = await api.query(
    "{ breakdown(by: [FINGERPRINT], limit: 100) { key { fingerprint } activities(first: 100) { nodes { request { statement } } } } }",
  );
  expect(breakdown.length).toBeGreaterThan(15);
  for (const { key, activities } of breakdown) {
    const statements = activities.nodes.map(({ request }) => request.statement);
    expect(await matching({ eq: key.fingerprint }), key.fingerprint).toEqual(statements);
  }
});

test.for([
  [{ contains: "u where b=?" }, "SELECT a FROM u WHERE b = 5"],
  [{ contains: "ARRAY[?, ?" }, "SELECT ARRAY[1, 2], $$a$$"],
  [{ startsWith: "savepoint s1" }, "SAVEPOINT s1"],
  [{ startsWith: '{"find":"t","filter":{' }, STATEMENTS.find(([type]) => type === "mongodb")[1]],
])("a part is also looked for as a fingerprint spells it: %j", async ([filter, statement]) => {
  expect(await matching(filter)).toContain(statement);
});

test.for(["2024", "a'b", "/* x */", "FROM u  WHERE c"])(
  "the part %j does not widen to other shapes",
  async (contains) => {
    expect(await matching({ contains })).toEqual([]);
  },
);
