import { expect, onTestFinished, test } from "vitest";
import { startUpkeep } from "../../src/store/upkeep/upkeep.ts";
import { openTestStore } from "../support/store.ts";

const OLD = { activityId: "old", activityTime: "2025-03-01T12:00:00Z" };

async function open(records) {
  const api = await openTestStore(records);
  onTestFinished(() => api.close());
  const indexedMonths = async () => {
    const { rows } = await api.store.pool.query(
      "SELECT tablename FROM pg_indexes WHERE schemaname = 'auditgraph' AND indexname = tablename || '_caller' ORDER BY 1",
    );
    return rows.map(({ tablename }) => tablename);
  };
  return { ...api, indexedMonths };
}

test("a month is indexed when its import ends, and again changes nothing", async () => {
  const api = await open([OLD]);
  expect(await api.indexedMonths()).toEqual([]);
  await api.refresh();
  await api.refresh();
  expect(await api.indexedMonths()).toEqual(["activities_2025_03"]);
});

test("in the background, the present month is indexed while it is written, and an old one is not", async () => {
  const api = await open([OLD, { activityId: "new", activityTime: new Date().toISOString() }]);
  await api.store.pool.query("UPDATE auditgraph.period_counts SET changed_at = now() + interval '1 day'");
  const errors = [];
  const upkeep = startUpkeep(api.store, (error) => errors.push(error));
  await expect.poll(api.indexedMonths, { timeout: 60_000 }).toHaveLength(1);
  await upkeep.stop();
  expect(await api.indexedMonths()).not.toContain("activities_2025_03");
  expect(errors).toEqual([]);
});

test("an activity is found by its id, however that relates to its connection's", async () => {
  const long = "c".repeat(300);
  const pairs = [
    ["c1:7", "c1"],
    ["c1:8", "c1:"],
    ["c1", "c1"],
    ["c1:9", "other"],
    ["😀:1", "😀"],
    [`${long}:1`, long],
    ["+1", undefined],
  ];
  const api = await open(pairs.map(([activityId, connectionId]) => ({ ...OLD, activityId, client: { connectionId } })));
  await api.refresh();
  const find = async (id) =>
    (await api.query("query ($id: String!) { activity(activityId: $id) { activityId } }", { id })).activity;
  for (const [activityId] of pairs) expect(await find(activityId)).toEqual({ activityId });
  for (const absent of ["c1:", "other", "7", ""]) expect(await find(absent)).toBeNull();
});
