import pg from "pg";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { TWENTY } from "../../bench/questions/sets.ts";
import { openTestStore, type TestStore } from "../support/store.ts";
import { LOGS, VARIABLES } from "./support/questions.ts";

/** Whether a step of a worker's plan gives fewer rows than there are records, however many those are. */
function reduces(step): boolean {
  const isByRecord = step["Group Key"]?.some((key: string) => /\b(key|time)$/.test(key.replaceAll('"', "")));
  return step["Node Type"] === "Limit" || (["Aggregate", "Group"].includes(step["Node Type"]) && !isByRecord);
}

/** For each scan of activities in a plan, whether its rows leave their worker one by one. */
function scansIn(step, isOnWorker = false, isReduced = false): boolean[] {
  if (typeof step !== "object" || step === null) return [];
  const own = /^activities/.test(step["Relation Name"] ?? "") ? [!isReduced] : [];
  const below = Object.entries(step).flatMap(([name, child]) =>
    scansIn(child, isOnWorker || name === "Remote Plan", isReduced || (isOnWorker && reduces(step))),
  );
  return [...own, ...below];
}

describe.runIf(process.env.CITUS_URL)("on a cluster", () => {
  let api: TestStore;
  beforeAll(async () => {
    api = await openTestStore(LOGS);
    await api.refresh();
  }, 600_000);
  afterAll(() => api.close());

  async function scansOf(text: string, values?: unknown[]): Promise<boolean[]> {
    return scansIn((await api.store.pool.query(`EXPLAIN (FORMAT JSON) ${text}`, values)).rows);
  }

  /** The trace has no parameters, so they are taken from the driver as the statements run. */
  async function statementsOf(source: string, useRollups: boolean) {
    const query = vi.spyOn(pg.Client.prototype, "query");
    const { errors, trace } = await api.execute(source, VARIABLES, { useRollups });
    const statements = query.mock.calls.filter(([text]) => trace.some(({ sql }) => sql === text));
    query.mockRestore();
    expect(errors).toBeUndefined();
    expect(statements).toHaveLength(trace.length);
    return statements;
  }

  describe.each([true, false])("the workers aggregate or limit the records (rollups: %s)", (useRollups) => {
    test.for(TWENTY)("of $name", async ({ source }) => {
      let scanCount = 0;
      for (const [text, values] of await statementsOf(source, useRollups)) {
        const scans = await scansOf(text, values);
        expect(scans, text).not.toContain(true);
        scanCount += scans.length;
      }
      expect(scanCount).toBeGreaterThan(0);
    });
  });

  test.for([
    "SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY bytes) FROM auditgraph.activity_rows",
    "WITH pulled AS MATERIALIZED (SELECT repo_id FROM auditgraph.activity_rows) SELECT count(*) FROM pulled LIMIT 1",
    "SELECT count(DISTINCT key) FROM auditgraph.activity_rows",
  ])("the same check catches %s", async (text) => expect(await scansOf(text)).toContain(true));
});
