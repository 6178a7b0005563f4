import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { generateLogs } from "../../seeds/generate.ts";
import { codeBlocks, PAGES, readPage } from "../cli/support/documents.ts";
import { serve, serveNew } from "../server/serve.ts";
import { openTestStore, type TestStore } from "../support/store.ts";

const EXAMPLE_LOGS = readPage("examples/logs/activity.ndjson").trim().split("\n");

// Findings need weeks of logs with incidents in them, so test/detect/signals.test.ts runs that page's blocks.
const pages = PAGES.filter((page) => page !== "docs/findings.md");

/** Every GraphQL block. A JSON block that comes next is its answer on the example logs. */
const operations = pages.flatMap((page) =>
  codeBlocks(readPage(page)).flatMap(({ language, code, line }, index, blocks) => {
    const next = blocks[index + 1];
    const answer = next?.language === "json" ? next.code : undefined;
    const isSubscription = code.startsWith("subscription");
    return language === "graphql" ? [{ place: `${page}:${line}`, query: code, answer, isSubscription }] : [];
  }),
);
const queries = operations.filter(({ isSubscription }) => !isSubscription);

/** "…" stands for any text. An answer without errors or warnings is shown without its `data` wrapper. */
function expectedResponse(answer: string) {
  const shown = JSON.parse(answer, (_, value) => (value === "…" ? expect.any(String) : value));
  return shown.errors || shown.extensions ? shown : { data: shown };
}

/** A query that names a value which the logs never hold is valid, and finds nothing. */
function hasFindings(value: unknown): boolean {
  return typeof value === "object" && value !== null ? Object.values(value).some(hasFindings) : Boolean(value);
}

function useStore(records: Iterable<string>) {
  let database: TestStore;
  beforeAll(async () => {
    database = await openTestStore(records);
    await database.refresh();
  });
  afterAll(() => database.close());
  return async (query: string) => (await serve(database.store)).ask(query);
}

describe("on the example logs", () => {
  const ask = useStore(EXAMPLE_LOGS);

  test.for(queries.filter(({ answer }) => answer))("$place gives the answer shown", async ({ query, answer }) => {
    const { data, errors, extensions } = await ask(query);
    expect({ data, errors, extensions }).toEqual(expectedResponse(answer));
  });
});

describe("on generated logs that end now", () => {
  // The logs differ with the hour at which they end, and some of the things asked about are rare.
  const end = new Date("2026-03-10T12:00:00Z");
  beforeAll(() => void vi.setSystemTime(end));
  afterAll(() => void vi.useRealTimers());
  const ask = useStore(generateLogs({ count: 5000, end }));

  test.for(queries.filter(({ answer }) => !answer))("$place finds something", async ({ query }) => {
    const { data, errors } = await ask(query);
    expect(errors).toBeUndefined();
    expect(Object.keys(data).filter((field) => !hasFindings(data[field]))).toEqual([]);
  });
});

test.for(operations.filter(({ isSubscription }) => isSubscription))("$place gets an event", async ({ query }) => {
  const { post, database } = await serveNew();
  const response = await post("/graphql", JSON.stringify({ query }), { accept: "text/event-stream" });
  await database.load(EXAMPLE_LOGS);
  let event: string | undefined;
  for await (const line of createInterface(Readable.fromWeb(response.body))) {
    event = /^data: (.+)/.exec(line)?.[1];
    if (event) break;
  }
  expect(JSON.parse(event)).toEqual({ data: { activityAdded: expect.any(Object) } });
});
