import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CriticalityLevel, diff } from "@graphql-inspector/core";
import { buildSchema, parse } from "graphql";
import { expect, test } from "vitest";
import { freshCommand, ROOT, SHARED } from "./support.ts";

const read = (...path) => readFileSync(join(...path), "utf8");

test("the checked-in schema has all of the contract", async () => {
  const changes = await diff(buildSchema(read(SHARED, "api.graphql")), buildSchema(read(ROOT, "schema.graphql")));
  const losses = changes.filter(
    ({ type, criticality }) =>
      criticality.level === CriticalityLevel.Breaking || /DEFAULT|(?<!DESCRIPTION)_REMOVED$/.test(type),
  );
  expect(losses.map((change) => change.message)).toEqual([]);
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
