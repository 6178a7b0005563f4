import { beforeAll, expect, onTestFinished, test } from "vitest";
import { generateLogs } from "../../../seeds/generate.ts";
import { openStore } from "../../../src/store/store.ts";
import { rebuild } from "../../../src/store/upgrade/rebuild.ts";
import { readStatus } from "../../../src/store/upkeep/status.ts";
import { execute } from "../../support/database.ts";
import { openTestStore, type TestStore } from "../../support/store.ts";
import { answersOf } from "./answers.ts";
import { RECORDS } from "./format-1.ts";

let expected: Awaited<ReturnType<typeof answersOf>>;

async function open(records: string[]): Promise<TestStore> {
  const api = await openTestStore(records);
  onTestFinished(api.close);
  await api.refresh();
  return api;
}

const run = (api: TestStore, ...statements: string[]) =>
  execute(api.url, `SET search_path = auditgraph; ${statements.join("; ")}`);

beforeAll(async () => {
  const fresh = await openTestStore(RECORDS);
  expected = await answersOf(fresh).finally(fresh.close);
});

test("makes anew whatever was derived, however it was damaged", async () => {
  const api = await open(RECORDS);
  await run(
    api,
    "UPDATE kind_entries SET category = 'other'",
    "UPDATE session_entries SET session = 'x' || session",
    "UPDATE client_entries SET connected_at = '1'",
    "DELETE FROM fingerprint_entries",
    "DELETE FROM access_entries WHERE entry > 0",
    "UPDATE activity_rows SET user_id = 1, is_error = NOT is_error, violation_count = 3, has_text_literals = false",
  );
  expect((await answersOf(api)).records).toEqual(RECORDS);
  expect(await answersOf(api)).not.toEqual(expected);

  await rebuild(api.store.pool);
  expect(await answersOf(api)).toEqual(expected);
  expect(await readStatus(api.store)).toMatchObject({ activities: RECORDS.length, awaitingRollup: 0 });
  expect(await execute(api.url, "SELECT FROM auditgraph.kind_entries WHERE digest IS NULL")).toEqual([]);
  // This writer remembers the ids from before.
  const again = RECORDS.at(-1).replaceAll("2025-03-", "2025-04-");
  await api.load([again]);
  expect((await answersOf(api)).answers.category).toEqual(
    (await answersOf(await open([...RECORDS, again]))).answers.category,
  );
});

test("writes no row of a store that is right", async () => {
  const api = await open(RECORDS);
  const versions = () => execute(api.url, "SELECT ctid::text, key FROM auditgraph.activity_rows ORDER BY key");
  const before = await versions();
  await rebuild(api.store.pool);
  expect(await versions()).toEqual(before);
});

test("a dimension that a store lacks reaches its records when it is next opened", async () => {
  const api = await open(RECORDS);
  await run(api, "UPDATE activity_rows SET sidecar_node_id = 0", "UPDATE derivation SET rules = '1 user(identity)'");
  const tasks = new Set();
  await (await openStore({ databaseUrl: api.url }, { onProgress: ({ task }) => tasks.add(task) })).close();
  expect(tasks).toContain("rebuild");
  expect(await answersOf(api)).toEqual(expected);
});

test("a store that newer rules derived is refused", async () => {
  const api = await open([]);
  await run(api, "UPDATE derivation SET rules = '1000 user(identity)'");
  await expect(openStore({ databaseUrl: api.url })).rejects.toThrow("written by a newer version of auditgraph");
});

test("carries on where it was stopped, while the store answers in full and takes records", async () => {
  const logs = [...generateLogs({ count: 7000, days: 2, habits: true, end: new Date("2025-03-05T00:00:00Z") })];
  const [first, late] = [logs.filter((_, index) => index % 50), logs.filter((_, index) => index % 50 === 0)];
  const api = await open(first);
  await run(api, "UPDATE activity_rows SET is_error = true");
  const totals = async () => (await api.query("{ stats { count errorCount } }")).stats;

  const stopping = new AbortController();
  let done = 0;
  const onProgress = (progress) => {
    done = progress.done;
    stopping.abort();
  };
  await expect(rebuild(api.store.pool, { onProgress, signal: stopping.signal })).rejects.toThrow("aborted");
  expect(done).toBeLessThan(first.length);
  expect(await totals()).toMatchObject({ count: first.length });

  const steps = [];
  const rebuilding = rebuild(api.store.pool, { onProgress: (progress) => steps.push(progress.done) });
  for (let start = 0; start < late.length; start += 20) {
    await api.load(late.slice(start, start + 20));
    expect(await totals()).toMatchObject({ count: first.length + Math.min(late.length, start + 20) });
  }
  await rebuilding;
  expect(steps[0]).toBeGreaterThan(done);
  const errorCount = logs.filter((line) => JSON.parse(line).response?.isError).length;
  expect(await totals()).toEqual({ count: logs.length, errorCount });
});
