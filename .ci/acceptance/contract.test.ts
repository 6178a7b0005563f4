import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CriticalityLevel, diff } from "@graphql-inspector/core";
import { buildSchema, parse } from "graphql";
import { expect, test } from "vitest";
import { freshCommand, ROOT, SHARED } from "./support.ts";

const read = (...path) => readFileSync(join(...path), "utf8");

const schema = buildSchema(read(ROOT, "schema.graphql"));

async function lossesFrom(contract) {
  const losses = (await diff(contract, schema)).filter(
    ({ type, criticality }) =>
      criticality.level === CriticalityLevel.Breaking || /DEFAULT|(?<!DESCRIPTION)_REMOVED$/.test(type),
  );
  return losses.map((change) => change.message);
}

// test/graphql/schema.test.ts holds the checked-in schema to the served one.
test.for(["api.graphql", "api.graphql and api-additions.graphql"])("the schema has all of %s", async (files) => {
  expect(
    await lossesFrom(
      buildSchema(
        files
          .split(" and ")
          .map((file) => read(SHARED, file))
          .join("\n"),
      ),
    ),
  ).toEqual([]);
});

test("the schema has what api-additions.graphql gives only in comments", () => {
  const signature = ({ name, type, defaultValue }) =>
    `${name}: ${type}${defaultValue === undefined ? "" : ` = ${defaultValue}`}`;
  const fieldsOf = (type) => schema.getType(type).getFields();
  const expectArguments = (type, field, wanted) =>
    expect(fieldsOf(type)[field].args.map(signature), `${type}.${field}`).toEqual(expect.arrayContaining(wanted));

  const sets = schema.getPossibleTypes(schema.getType("ActivitySet")).map(({ name }) => name);
  expect(sets).toEqual(expect.arrayContaining(["Slice", "Session", "Signal"]));
  for (const type of ["Query", "ActivitySet", ...sets]) {
    expectArguments(type, "breakdown", ["rankBy: Metric", "others: Boolean = false"]);
    expectArguments(type, "timeseries", ["rankBy: Metric", "others: Boolean = false", "having: [Having!]"]);
  }
  expectArguments("Query", "sessions", [
    "orderBy: SessionOrder = START",
    "direction: Direction = DESC",
    "openAt: DateTime",
  ]);
  expect(signature(fieldsOf("Having").measure)).toBe("measure: Measure");
  for (const type of ["ActivityFilter", "SliceKey"]) {
    const dimensions = ["database", "error", "contextService", "sidecarNode"];
    expect(Object.keys(fieldsOf(type)), type).toEqual(expect.arrayContaining(dimensions));
  }
});

test("all twenty questions have an answer on the demo's logs", async () => {
  const server = await freshCommand().start("demo");
  const source = read(SHARED, "questions.graphql");
  const names = parse(source).definitions.map((definition) => definition.name.value);
  expect(names).toHaveLength(20);

  // One question asks for five failed logins from one address, which takes far more generated records.
  const failure = { activityTypes: ["authenticationFailure"], activityTime: new Date(), client: { host: "192.0.2.1" } };
  const body = JSON.stringify([1, 2, 3, 4, 5].map((number) => ({ activityId: `failure-${number}`, ...failure })));
  expect(await (await fetch(`${server.url}/ingest`, { method: "POST", body })).json()).toMatchObject({ imported: 5 });

  const { breakdown } = await server.query(`{
    breakdown(filter: { accessType: { eq: "read" } }, by: [REPO, IDENTITY, LABEL], limit: 1) { key { repo identity label } }
  }`);
  const variables = { ...breakdown[0].key, from: Date.now() - 29 * 86_400_000, to: Date.now() };
  for (const name of names) {
    const [answer] = Object.values(await server.query(source, variables, name));
    const size = answer.count ?? (answer.nodes ?? answer.timeseries ?? answer).length;
    expect.soft(size, name).toBeGreaterThan(0);
  }
});
