import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { exactValue } from "../graphql/support/exact-value.ts";
import { readPages } from "../graphql/support/pages.ts";
import { record, useApi } from "../graphql/support/setup.ts";
import { expectAgreement, inStoredOrder, runs, TIMEOUT_MS } from "./agreement.ts";
import { text, unique } from "./api/values.ts";
import { oneOf, upTo, weighted } from "./draw/draw.ts";
import { endOf, partOf, patternFor } from "./draw/filters.ts";
import { printField } from "./draw/print.ts";
import { recordText, statement } from "./draw/texts.ts";

describe("a record, however it is written", { timeout: TIMEOUT_MS }, () => {
  const lines = fc.sample(recordText, runs(600));
  const api = useApi([]);

  it("comes back with every value, is found by its id, and counts as what it reads as", async () => {
    const { imported, rejected } = await api.load(lines);
    await api.refresh();
    expect(rejected).toBe(0);
    expect(imported).toBeGreaterThan(lines.length / 2);

    const fields = "raw activityId timeNanos response { records } client { connectionId }";
    const stored = await readPages(api, "activities", { size: 1000, fields });
    const given = new Set(lines.map(canonical));
    expect(stored).toHaveLength(imported);
    expect(stored.map(({ raw }) => raw).filter((raw) => !given.has(canonical(raw)))).toEqual([]);

    for (const activityId of unique(stored.map((activity) => activity.activityId)).slice(0, 40)) {
      const { timeNanos } = stored.find((activity) => activity.activityId === activityId);
      const source = "query ($activityId: String!) { activity(activityId: $activityId) { activityId timeNanos } }";
      expect(await api.query(source, { activityId })).toEqual({ activity: { activityId, timeNanos } });
    }

    const { stats } = await api.query("{ stats(filter: { records: { eq: 54 } }) { count } }");
    expect(stats.count).toBe(stored.filter(({ response }) => response?.records === 54).length);
    const { sessions } = await api.query("{ sessions { totalCount } }");
    expect(sessions.totalCount).toBe(unique(stored.map(({ client }) => client?.connectionId)).length);
  });
});

const canonical = (json: string) =>
  JSON.stringify(exactValue(json), (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );

describe("a search in statements", { timeout: TIMEOUT_MS }, () => {
  const statements = fc.sample(statement, { ...runs(1), numRuns: 300 });
  const records = statements.map((text) => record("2026-05-01T00:00:00Z", { request: { statement: text } }));
  const api = useApi(records);

  it("finds the same as one in the logged text, also across the edges of literals", async () => {
    const logged = unique(statements.map(text));
    const condition = weighted(
      [6, fc.record({ contains: partOf(logged, upTo(30), 8) })],
      [2, fc.record({ startsWith: partOf(logged, fc.constant(0), 12) })],
      [2, fc.record({ endsWith: endOf(logged, 12) })],
      [2, fc.record({ matches: patternFor(logged) })],
      [1, fc.record({ eq: oneOf(logged) })],
    );
    const questions = condition.map((drawn) => `{ ${printField("stats", { filter: { statement: drawn } }, "count")} }`);
    await expectAgreement(api, await inStoredOrder(api, records), questions, runs(150));
  });
});
