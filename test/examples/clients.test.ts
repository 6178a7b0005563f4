import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createInterface } from "node:readline";
import { ApolloClient, gql, HttpLink, InMemoryCache } from "@apollo/client";
import { relayStylePagination } from "@apollo/client/utilities";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { connect, listViolations } from "../../examples/typed-client/client.ts";
import { GENERATED, generateTypes } from "../../examples/typed-client/codegen.ts";
import { createToken } from "../../src/store/access/tokens.ts";
import { serveRecords } from "../dashboard/serve-records.ts";

function violating(number: number, time: number): string {
  return JSON.stringify({
    activityId: `activity-${number}`,
    activityTime: new Date(time).toISOString(),
    identity: { endUser: `user${number % 3}` },
    policyViolations: ["high", "low"].map((severity) => ({ policyName: `policy-${number}`, severity })),
  });
}

// Oldest first, ten hours apart: two of them are in the last day.
const NOW = Date.now();
const records = Array.from({ length: 120 }, (_, number) => violating(number, NOW - (120 - number) * 36_000_000));
const newestFirst = records.map((_, number) => `policy-${number}`).reverse();

let sample: Awaited<ReturnType<typeof serveRecords>>;
let endpoint: string;
let token: string;
beforeAll(async () => {
  sample = await serveRecords(records, async (store) => {
    token = await createToken(store, { name: "tool", scopes: ["read"] });
  });
  endpoint = new URL("/graphql", sample.url).href;
});
afterAll(() => sample.close());

async function collect<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}

test("the generated types are current (if not: npm run codegen)", async () => {
  expect(await readFile(GENERATED, "utf8")).toBe(await generateTypes());
});

test("the typed client pages through every violation", async () => {
  const violations = await collect(listViolations(connect(endpoint, token), { to: NOW, severity: { eq: "high" } }));
  expect(violations.map(({ policyName }) => policyName)).toEqual(newestFirst);
});

test("the typed client passes on the server's errors", async () => {
  await expect(collect(listViolations(connect(endpoint, token), { from: "soon" }))).rejects.toThrow(/soon/);
  await expect(collect(listViolations(connect(endpoint)))).rejects.toThrow(/401/);
});

test("the example prints the last day's violations, then new ones", async () => {
  const example = spawn(process.execPath, ["--import", "tsx", "examples/typed-client/main.ts", endpoint], {
    env: { ...process.env, AUDITGRAPH_TOKEN: token },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(example, "exit");
  onTestFinished(async () => {
    example.kill();
    await exited;
  });
  const printed: string[] = [];
  createInterface(example.stdout).on("line", (line) => printed.push(JSON.parse(line).policyName));
  await expect
    .poll(() => printed, { timeout: 60_000 })
    .toEqual(["policy-119", "policy-119", "policy-118", "policy-118"]);

  // Nothing says when it has subscribed, so records go on arriving until it prints one.
  let number = 1000;
  await expect
    .poll(() => sample.load([violating(number++, Date.now())]).then(() => printed[4]), {
      timeout: 60_000,
      interval: 200,
    })
    .toMatch(/^policy-1\d{3}$/);
});

test("Apollo Client merges the pages of a connection in its cache", async () => {
  const client = new ApolloClient({
    link: new HttpLink({ uri: endpoint, headers: { authorization: `Bearer ${token}` } }),
    cache: new InMemoryCache({ typePolicies: { Query: { fields: { violations: relayStylePagination(["filter"]) } } } }),
  });
  const query = gql`
    query ($filter: ActivityFilter, $after: String) {
      violations(filter: $filter, first: 50, after: $after) {
        edges { node { id policyName severity activity { id identity { id name } } } }
        pageInfo { hasNextPage endCursor }
      }
    }
  `;
  const variables = { filter: { to: NOW } };
  const cached = () => client.readQuery({ query, variables }).violations;
  await client.query({ query, variables });
  const watched = client.watchQuery({ query, variables });
  while (cached().pageInfo.hasNextPage) await watched.fetchMore({ variables: { after: cached().pageInfo.endCursor } });

  // Two violations of one activity must have ids of their own, or the cache would make one of them.
  const nodes = cached().edges.map(({ node }) => node);
  for (const severity of ["high", "low"]) {
    expect(nodes.filter((node) => node.severity === severity).map((node) => node.policyName)).toEqual(newestFirst);
  }
  expect(Object.keys(client.extract()).filter((key) => key.startsWith("Identity:"))).toHaveLength(3);
});
