import { graphql } from "graphql";
import { expect, test } from "vitest";
import { withHint } from "../../src/graphql/execution/hints.ts";
import { parseFilter } from "../../src/graphql/inputs/parse-filter.ts";
import { schema } from "../../src/graphql/schema.ts";

const WITH_VARIABLES =
  "query ($f: ActivityFilter, $by: [Dimension!]! = [REPO]) { breakdown(filter: $f, by: $by) { name } }";

async function firstError(source: string, variableValues = {}): Promise<string> {
  return (await graphql({ schema, source, variableValues })).errors[0].message;
}

test.for([
  ['{ stats(filter: { repo: "billing" }) { count } }', 'write { eq: "billing" }.'],
  ['{ stats(filter: { repo: ["a", "b"] }) { count } }', 'write { in: ["a", "b"] }.'],
  ["{ stats(filter: { records: 5 }) { count } }", "write { eq: 5 }."],
  ['{ stats(filter: { client_host: { eq: "a" } }) { count } }', "Here it is spelled clientHost."],
  ['{ stats(filter: { REPO: { eq: "a" } }) { count } }', "Here it is spelled repo."],
  ["{ activities { time } }", "Write nodes { time }."],
  ["{ activities }", "Its items are in nodes { … }."],
  ["{ breakdown(by: [REPO]) { count } }", "Write stats { count }."],
  ["{ breakdown(by: [REPO]) { repo } }", "Write key { repo }."],
  ["{ breakdown(by: [REPO]) { nodes { name } } }", "select its fields without nodes."],
  ["{ breakdown(by: [clientHost]) { name } }", "enum. Write CLIENT_HOST: in upper case"],
  ['{ breakdown(by: ["repo"]) { name } }', "Write REPO: in upper case"],
  [WITH_VARIABLES, "write { eq: … }.", { f: { repo: "billing" } }],
  [WITH_VARIABLES, "Write CLIENT_HOST:", { by: ["client host"] }],
])("%s is told: %s", async ([source, hint, variables]) => {
  expect(withHint(await firstError(source, variables))).toContain(hint);
});

test.for(["{ activities { nonsense } }", "{ breakdown(by: [REPOS]) { name } }", "{ stats(filter: 5) { count } }"])(
  "%s keeps GraphQL's own message",
  async (source) => {
    const message = await firstError(source);
    expect(withHint(message)).toBe(message);
  },
);

test("a filter from outside GraphQL gets the hints too", () => {
  expect(() => parseFilter({ repo: "billing" })).toThrow("write { eq: … }.");
});
