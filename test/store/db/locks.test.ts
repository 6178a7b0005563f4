import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import { expect, test } from "vitest";
import { execute, transaction } from "../../../src/store/db/connections.ts";
import { lock, withLock } from "../../../src/store/db/locks.ts";
import { startUpkeep } from "../../../src/store/upkeep/upkeep.ts";
import { useApi } from "../../graphql/support/setup.ts";

const api = useApi([]);

const HOLDERS = sql`from pg_stat_activity where datname = current_database()
  and pid in (select pid from pg_locks where locktype = 'advisory' and objid = 2 and objsubid = 2 and granted)`;

test("one holder works at a time, and one that fails frees the lock", async () => {
  const steps = [];
  const work = async (client) => {
    steps.push("start");
    await transaction(client, () => lock(client, "upkeep"));
    await execute(client, sql`select pg_sleep(0.02)`);
    steps.push("end");
    throw new Error("failed");
  };
  await Promise.allSettled([1, 2, 3].map(() => withLock(api.store.pool, "upkeep", work)));
  expect(steps).toEqual(["start", "end", "start", "end", "start", "end"]);
});

test("the holder keeps no snapshot or transaction id, which would hold back vacuum", async () => {
  const holders = await withLock(api.store.pool, "upkeep", (client) =>
    execute(client, sql`select backend_xmin, backend_xid ${HOLDERS}`),
  );
  expect(holders).toEqual([{ backend_xmin: null, backend_xid: null }]);
});

test("when the holder's connection is lost, its open transaction ends before the next holder's, and no other begins", async () => {
  const { pool } = api.store;
  const steps = [];
  let next: Promise<unknown>;
  const first = withLock(pool, "upkeep", async (client) => {
    await transaction(client, async () => {
      await execute(pool, sql`select pg_terminate_backend(pid, 60000) ${HOLDERS}`);
      next = withLock(pool, "upkeep", (other) => transaction(other, async () => steps.push("next")));
      await sleep(300);
      steps.push("first");
    });
    await transaction(client, async () => steps.push("first again"));
  });
  await expect(first).rejects.toThrow("The connection that held the upkeep lock was lost.");
  await next;
  expect(steps).toEqual(["first", "next"]);
});

test("a signal ends the wait for a lock", async () => {
  const { pool } = api.store;
  const waiting = () => withLock(pool, "upkeep", async () => "got it", AbortSignal.timeout(10));
  await expect(withLock(pool, "upkeep", waiting)).rejects.toThrow("aborted");
});

test("background upkeep stops without waiting for a lock that another holds", async () => {
  const { pool } = api.store;
  const errors = [];
  await withLock(pool, "upkeep", async () => {
    const upkeep = startUpkeep(api.store, (error) => errors.push(error));
    await once(pool, "acquire");
    await upkeep.stop();
  });
  expect(errors).toEqual([]);
});
