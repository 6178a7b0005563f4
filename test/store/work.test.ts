import pg from "pg";
import { expect, onTestFinished, test, vi } from "vitest";
import { openTestStore } from "../support/store.ts";

const BATCH = 2000;

const batchFrom = (first: number) =>
  Array.from({ length: BATCH }, (_, index) => first + index).map((serial) => ({
    activityId: `a${serial}`,
    activityTime: new Date(Date.UTC(2025, 2, 1) + serial).toISOString(),
    client: { connectionId: `c${serial}` },
    request: { statement: `SELECT * FROM t${serial}` },
  }));

function rowsHandled(step): number {
  const rows = step["Actual Rows"] + (step["Rows Removed by Filter"] ?? 0);
  return (step.Plans ?? []).reduce((sum, below) => sum + rowsHandled(below), rows * step["Actual Loops"]);
}

// A cluster's plans hold those of its workers in another form.
test.skipIf(process.env.CITUS_URL)("a batch's lookups grow with the batch, while statistics lag", async () => {
  const api = await openTestStore(batchFrom(0));
  onTestFinished(() => api.close());

  const query = vi.spyOn(pg.Client.prototype, "query");
  const counts = await api.load(batchFrom(BATCH / 2));
  const statements = query.mock.calls.filter(([text]) => /^\s*(set local|\(?select)/.test(text));
  query.mockRestore();
  expect(counts).toMatchObject({ imported: BATCH / 2, duplicates: BATCH / 2 });

  const client = await api.store.pool.connect();
  const work = [];
  await client.query("begin");
  for (const [text, values] of statements) {
    if (text.includes("set local")) await client.query(text);
    else if (values?.length) {
      const { rows } = await client.query(`EXPLAIN (ANALYZE, FORMAT JSON) ${text}`, values);
      work.push(rowsHandled(rows[0]["QUERY PLAN"][0].Plan));
    }
  }
  client.release(true);
  expect(Math.max(...work)).toBeGreaterThanOrEqual(BATCH);
  expect(Math.max(...work)).toBeLessThan(20 * BATCH);
});
