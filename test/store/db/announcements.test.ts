import { expect, onTestFinished, test } from "vitest";
import { announce, listen } from "../../../src/store/db/announcements.ts";
import { inTransaction } from "../../../src/store/db/connections.ts";
import { useApi } from "../../graphql/support/setup.ts";
import { PATIENCE } from "../../server/serve.ts";

const api = useApi([]);
const batchOf = (batch: number) => ({ batch, count: 1, from: 0n, to: 1n });
const commit = (batch: number) => inTransaction(api.store.pool, (client) => announce(client, batchOf(batch)));

async function hear() {
  const heard = [];
  onTestFinished(
    await listen(api.store.pool, { onBatch: ({ batch }) => heard.push(batch), onLost: (e) => heard.push(e) }),
  );
  return heard;
}

test("each batch is heard once by those who listened before it, in whatever order transactions commit", async () => {
  await commit(1);
  const early = await hear();
  const late = await inTransaction(api.store.pool, async (client) => {
    await announce(client, batchOf(2));
    await commit(3);
    const late = await hear();
    expect(early).toEqual([3]);
    return late;
  });
  await commit(4);
  await expect
    .poll(() => [early, late], PATIENCE)
    .toEqual([
      [3, 2, 4],
      [2, 4],
    ]);
});

test("old announcements are deleted", async () => {
  const { pool } = api.store;
  await commit(5);
  await pool.query("UPDATE auditgraph.announcements SET announced_at = now() - interval '1 hour'");
  for (const batch of [99, 100]) await commit(batch);
  const { rows } = await pool.query("SELECT batch FROM auditgraph.announcements ORDER BY 1");
  expect(rows).toEqual([{ batch: 99 }, { batch: 100 }]);
});
