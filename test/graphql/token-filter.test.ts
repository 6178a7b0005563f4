import { describe, expect, it } from "vitest";
import { leaves, queriesForEveryField } from "./support/selections.ts";
import { useApi } from "./support/setup.ts";
import { traffic } from "./support/traffic.ts";

const filter = { sidecar: { eq: "north" }, severity: { eq: "high" } };

// A token's filter chooses activities, not entries: the low violations of its activities are its to see.
const visible = traffic(3).map((record) => ({
  ...record,
  activityTypes: ["query"],
  client: { ...record.client, connectionTime: undefined },
  policyViolations: [...record.policyViolations, { policyName: "minor", severity: "low" }],
}));

// The same identities, repos, policies, sessions and activity ids, earlier and later, saying other things; and one more of each.
const hidden = ["2026-04-01T00:00:00Z", "2026-05-02T01:30:00Z", "2026-06-01T00:00:00Z"].flatMap((activityTime) =>
  traffic(4)
    .slice(0, 4)
    .map((record, index) => ({
      ...record,
      activityTime,
      sidecar: { name: "south" },
      identity: { ...record.identity, group: "hidden", userGroups: ["hidden too"], repoUser: "hidden" },
      repo: { id: `repo-${(index + 1) % 4}`, name: `hidden-${index}`, type: "mysql", host: "hidden", port: 1 },
      client: { ...record.client, host: "hidden" },
      policyViolations: [{ ...record.policyViolations[0], policyName: "hidden" }],
    })),
);

const shared = useApi([...hidden, ...visible]);
const own = useApi(visible);

async function expectSameAnswer(source: string, variables = {}) {
  const expected = await own.query(source, variables);
  expect(await shared.query(source, variables, { filter })).toEqual(expected);
  expect(await shared.query(source, variables, { filter, useRollups: false })).toEqual(expected);
}

describe("a token with a filter gets what a database of only its records would give", () => {
  // Findings are refused to such a token.
  it.each(queriesForEveryField().filter(({ source }) => !source.startsWith("{ findings")))("for $field", ({ source }) =>
    expectSameAnswer(source),
  );

  it.each([
    ["activity", 'activityId: "activity-0"', "Activity"],
    ["identity", 'name: "user0@example.test"', "Identity"],
    ["identity", 'name: "user3@example.test"', "Identity"],
    ["repo", 'repoId: "repo-0"', "Repo"],
    ["repo", 'repoId: "repo-3"', "Repo"],
    ["repo", 'name: "ledger-1"', "Repo"],
    ["repo", 'name: "hidden-0"', "Repo"],
    ["session", 'connectionId: "connection-0"', "Session"],
    ["session", 'connectionId: "connection-3"', "Session"],
  ])("for %s(%s)", (field, args, type) => expectSameAnswer(`{ ${field}(${args}) { ${leaves(type)} } }`));

  it.each([
    'repos(search: "hidden")',
    'policies(search: "rule")',
    'identities(lastSeenBefore: "2026-05-20")',
    'identities(filter: { group: { eq: "hidden" } })',
    'sessions(filter: { not: { sidecar: { eq: "north" } } })',
    "repos(orderBy: LAST_SEEN, direction: DESC)",
  ])("for %s", (list) => expectSameAnswer(`{ ${list} { totalCount nodes { id } } }`));

  it.each([
    ["activities", "Activity"],
    ["violations", "Violation"],
    ["identities", "Identity"],
    ["repos", "Repo"],
    ["policies", "Policy"],
    ["sessions", "Session"],
  ])("for the id of any of the %s", async (list, type) => {
    const { all } = await shared.query(`{ all: ${list} { nodes { id } } }`);
    for (const { id } of all.nodes) {
      await expectSameAnswer(`query ($id: ID!) { node(id: $id) { ... on ${type} { ${leaves(type)} } } }`, { id });
    }
  });

  it("also where the set is shifted out of the filter's own range", async () => {
    const source = '{ stats(filter: { from: "2026-06-01", to: "2026-07-01" }, shift: "2mo") { count } }';
    expect(await shared.query(source)).toEqual({ stats: { count: 4 } });
    expect(await shared.query(source, {}, { filter: { from: "2026-05-01" } })).toEqual({ stats: { count: 0 } });
  });
});
