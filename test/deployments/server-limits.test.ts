import { readFile } from "node:fs/promises";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { listPartitions } from "../../src/store/tables/partitions.ts";
import { rebuild } from "../../src/store/upgrade/rebuild.ts";
import { prune } from "../../src/store/upkeep/prune.ts";
import { readStatus } from "../../src/store/upkeep/status.ts";
import { activity, lines, lockActivities, PATIENCE, serve } from "../server/serve.ts";
import { RECORDS } from "../store/golden/records.ts";
import { execute } from "../support/database.ts";
import { openTestStore, type TestStore } from "../support/store.ts";
import { OwnServer } from "./support/server.ts";

const times = <T>(count: number, make: (index: number) => T) => Array.from({ length: count }, (_, n) => make(n));

describe.skipIf(process.platform === "win32")("on a server with default settings", () => {
  let server: OwnServer;
  beforeAll(async () => {
    server = await OwnServer.create();
  });
  afterAll(() => server.remove());

  describe("a store with an activity in each week of seven years", () => {
    const WEEKS = 365;
    const weekly = times(WEEKS, (n) =>
      activity(n, { activityTime: new Date(Date.UTC(2018, 0, 1 + 7 * n)).toISOString() }),
    );
    let api: TestStore;
    beforeAll(async () => {
      api = await openTestStore(weekly, await server.createDatabase());
      await api.refresh();
    });
    afterAll(() => api.close());

    test("answers eight questions at once that each read every partition", async () => {
      const question = `{ stats(filter: { statement: { contains: "vault" } }) { count }
        activities(filter: { identity: { eq: "user1" } }, first: 1000) { nodes { activityId } } }`;
      // They start together when the lock is released.
      const unlock = await lockActivities(api.store);
      const answers = Promise.all(times(8, () => api.query(question)));
      const waiting = async () => (await api.store.pool.query("SELECT FROM pg_locks WHERE NOT granted")).rowCount;
      await expect.poll(waiting, PATIENCE).toBe(8);
      await unlock();
      for (const { stats, activities } of await answers)
        expect([stats.count, activities.nodes.length]).toEqual([WEEKS, 122]);
      expect(await readFile(`${server.folder}/server.log`, "utf8")).not.toContain("out of shared memory");
    });

    test("has a question wait while other programs hold all the locks", async () => {
      const other = await api.store.pool.connect();
      await expect(other.query("SELECT pg_advisory_lock(n) FROM generate_series(1, 1e6::int) n")).rejects.toThrow(
        "out of shared memory",
      );
      const failures = async () =>
        (await readFile(`${server.folder}/server.log`, "utf8")).split("out of shared").length;
      await other.query("SELECT pg_advisory_unlock(n) FROM generate_series(1, 100) n").catch(() => {});
      const before = await failures();
      const answer = api.query('{ stats(filter: { statement: { contains: "vault" } }) { count } }');
      await expect.poll(failures, PATIENCE).toBeGreaterThan(before);
      other.release(true);
      expect(await answer).toEqual({ stats: { count: WEEKS } });
    });

    test("is rebuilt, counted, and pruned by dropping tables", async () => {
      await rebuild(api.store.pool);
      expect(await readStatus(api.store)).toMatchObject({ activities: WEEKS, awaitingRollup: 0 });
      expect(await prune(api.store, BigInt(Date.UTC(2024, 11)) * 1_000_000n)).toBe(WEEKS - 4);
      expect(await listPartitions(api.store.pool)).toMatchObject([{ name: "activities_2024_12" }]);
    });
  });

  test("a role limited to ten connections upgrades a store, and serves many clients at once", async () => {
    const database = await server.createDatabase();
    await execute(database.url, await readFile(new URL("../store/golden/0.1.0.sql", import.meta.url), "utf8"));
    await execute(database.url, "DELETE FROM auditgraph.tokens");
    await execute(server.url("postgres", "postgres"), "ALTER ROLE owner CONNECTION LIMIT 10");
    const api = await openTestStore([], database);
    onTestFinished(api.close);
    const { ask, post, count, subscribe, log } = await serve(api.store);
    const { events } = await subscribe();

    const replies = await Promise.all([
      ...times(30, () => ask("{ breakdown(by: [REPO]) { name } }")),
      ...times(10, (n) => post("/ingest", lines([activity(n)]))),
    ]);
    expect(replies.map(({ status }) => status)).toEqual(times(40, () => 200));
    expect(await count()).toBe(RECORDS.length + 10);
    await expect.poll(events, PATIENCE).toHaveLength(10);
    expect(log.filter(({ error }) => error)).toEqual([]);
  });
});
