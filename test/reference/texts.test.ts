import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { exactValue } from "../graphql/support/exact-value.ts";
import { readPages } from "../graphql/support/pages.ts";
import { record, useApi } from "../graphql/support/setup.ts";
import { expectAgreement, inStoredOrder, runs, TIMEOUT_MS } from "./agreement.ts";
import { readTime } from "./api/time.ts";
import { block, text, unique } from "./api/values.ts";
import { oneOf, upTo, weighted } from "./draw/draw.ts";
import { endOf, partOf, patternFor } from "./draw/filters.ts";
import { printField } from "./draw/print.ts";
import { recordText, statement } from "./draw/texts.ts";

const canonical = (json: string) =>
  JSON.stringify(exactValue(json), (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );

/** activityTimeNanos, read digit for digit, if it is a time from 1970 to 2200. */
function nanosOf(line: string): bigint | null {
  const tagged = exactValue(line)["text activityTimeNanos"];
  const [, digits, exponent = "0"] =
    /^(?:number|text) (\d+|-0)(?:e(-?\d+))?$/.exec(typeof tagged === "string" ? tagged : "") ?? [];
  if (!digits) return null;
  const nanos = (BigInt(digits) * 10n ** BigInt(100 + Number(exponent))) / 10n ** 100n;
  return nanos < readTime("2201-01-01T00:00:00Z") ? nanos : null;
}

/** Records that agree in this are one activity. */
function identityOf(line: string): string {
  const record = JSON.parse(line);
  const id = text(record.activityId) ?? text(record.activityID);
  if (id === null) return canonical(line);
  const time = readTime(record.activityTime) ?? nanosOf(line) ?? readTime(record.time);
  const { connectionId, connectionID } = block(record.client);
  return JSON.stringify([id, String(time), text(connectionId) ?? text(connectionID)]);
}

describe("a record, however it is written", { timeout: TIMEOUT_MS }, () => {
  const lines = fc.sample(recordText, runs(600));
  const identities = lines.map(identityOf);
  const api = useApi([]);

  it("comes back with every value, is found by its id, and counts as what it reads as", async () => {
    const { imported, duplicates, rejected } = await api.load(lines);
    await api.refresh();
    const kept = lines.filter((_, index) => identities.indexOf(identities[index]) === index);
    expect({ imported, duplicates, rejected }).toEqual({
      imported: kept.length,
      duplicates: lines.length - kept.length,
      rejected: 0,
    });

    const fields = "raw activityId timeNanos response { records } client { connectionId }";
    const stored = await readPages(api, "activities", { size: 1000, fields });
    expect(stored.map(({ raw }) => canonical(raw)).sort()).toEqual(kept.map(canonical).sort());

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
