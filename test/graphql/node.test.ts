import { describe, expect, it } from "vitest";
import { schema } from "../../src/graphql/schema.ts";
import { leaves } from "./support/selections.ts";
import { record, useApi } from "./support/setup.ts";

const AWKWARD = 'a:b/"c" 😀';

const named = (name: string, id?: string) => ({
  identity: { repoUser: name },
  repo: { id, name },
  client: { connectionId: name },
  policyViolations: [{ policyId: id, policyName: name }, { severity: "low" }],
});

const api = useApi([
  record("2026-05-01T00:00:00Z", { ...named("before", "one"), activityId: "reused" }),
  record("2026-05-02T00:00:00Z", { ...named("after", "one"), activityId: "reused" }),
  record("2026-05-03T00:00:00Z", named("one")),
  record("2026-05-03T00:00:00Z", named(AWKWARD, AWKWARD)),
  { activityTypes: ["portScan"], time: "2026-05-03T00:00:00Z" },
]);

const LISTS = {
  Activity: "activities",
  Violation: "violations",
  Identity: "identities",
  Repo: "repos",
  Policy: "policies",
  Session: "sessions",
};

// Findings need a history, so findings.test.ts looks those up.
const TYPES = schema.getPossibleTypes(schema.getType("Node")).flatMap(({ name }) => (name === "Finding" ? [] : name));

it.each(TYPES)("finds every %s by its id", async (type) => {
  const { list } = await api.query(`{ list: ${LISTS[type]} { nodes { __typename ${leaves(type)} } } }`);
  expect(new Set(list.nodes.map(({ id }) => id)).size).toBe(list.nodes.length);
  expect(list.nodes.length).toBeGreaterThan(2);
  for (const node of list.nodes) {
    const source = `query ($id: ID!) { node(id: $id) { __typename ... on ${type} { ${leaves(type)} } } }`;
    expect(await api.query(source, { id: node.id })).toEqual({ node });
  }
});

it("finds the latest activity that has an activityId", async () => {
  expect(await api.query('{ activity(activityId: "reused") { time } }')).toEqual({
    activity: { time: "2026-05-02T00:00:00.000Z" },
  });
});

it("finds a renamed repo by its id and its latest name alone", async () => {
  const data = await api.query(`{
    byId: repo(repoId: "one") { name stats { count } }
    latest: repo(name: "after") { repoId }
    former: repo(name: "before") { repoId }
    withoutId: repo(name: "one") { repoId stats { count } }
  }`);
  expect(data).toEqual({
    byId: { name: "after", stats: { count: 2 } },
    latest: { repoId: "one" },
    former: null,
    withoutId: { repoId: null, stats: { count: 1 } },
  });
});

it("gives null for what was never logged", async () => {
  const data = await api.query(`{
    activity(activityId: "none") { id } identity(name: "") { id } repo(repoId: "none") { id } session(connectionId: "none") { id }
  }`);
  expect(data).toEqual({ activity: null, identity: null, repo: null, session: null });
});

describe("a policy that is logged without its name", () => {
  const api = useApi([
    record("2026-05-01T00:00:00Z", { policyViolations: [{ policyId: "named once" }, { policyId: "never named" }] }),
    record("2026-05-02T00:00:00Z", { policyViolations: [{ policyId: "named once", policyName: "limit" }] }),
    record("2026-05-03T00:00:00Z", { policyViolations: [{ policyId: "named once" }] }),
  ]);

  it("is listed with all its activities, under the last name that it had", async () => {
    const [firstSeen, lastSeen] = ["2026-05-01T00:00:00.000Z", "2026-05-03T00:00:00.000Z"];
    expect((await api.query("{ policies { nodes { policyId name firstSeen lastSeen } } }")).policies.nodes).toEqual([
      { policyId: "named once", name: "limit", firstSeen, lastSeen },
      { policyId: "never named", name: null, firstSeen, lastSeen: firstSeen },
    ]);
  });
});
