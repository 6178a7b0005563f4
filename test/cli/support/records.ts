import { graphql } from "graphql";
import { expect } from "vitest";
import { generateLogs } from "../../../seeds/generate.ts";
import { createContext } from "../../../src/graphql/execution/context.ts";
import { exportRecords } from "../../../src/graphql/execution/export-records.ts";
import { schema } from "../../../src/graphql/schema.ts";
import type { Store } from "../../../src/store/store.ts";
import { readStatus } from "../../../src/store/upkeep/status.ts";
import { eventually } from "./process.ts";

export function sampleLogs(count: number): string[] {
  return [...generateLogs({ count, days: 4, end: new Date("2025-03-05T00:00:00Z") })];
}

export function record(id: string, fields: object = {}): string {
  return JSON.stringify({ activityId: id, activityTime: "2025-03-01T12:00:00Z", activityTypes: ["query"], ...fields });
}

export async function countOf(store: Store): Promise<number> {
  return (await readStatus(store)).activities;
}

export function untilStored(store: Store, count: number): Promise<void> {
  return eventually(async () => expect(await countOf(store)).toBe(count));
}

const TOTALS = `{
  breakdown(filter: { from: "2025-03-01", to: "2025-03-05" }, by: [REPO]) { name stats { count errorCount records { sum } } }
}`;

/** Every line is stored once, and totals by repo are those of the lines, with rollups and without. */
export async function expectExactly(store: Store, lines: string[]): Promise<void> {
  const records = lines.map((line) => JSON.parse(line));
  const storedIds: string[] = [];
  for await (const batch of exportRecords(store)) storedIds.push(...batch.map((line) => JSON.parse(line).activityId));
  expect(storedIds.sort()).toEqual(records.map(({ activityId }) => activityId).sort());

  const expected: Record<string, { count: number; errorCount: number; records: { sum: number } }> = {};
  for (const { repo, response } of records) {
    expected[repo.name] ??= { count: 0, errorCount: 0, records: { sum: 0 } };
    expected[repo.name].count++;
    expected[repo.name].errorCount += response?.isError ? 1 : 0;
    expected[repo.name].records.sum += response?.records ?? 0;
  }
  for (const useRollups of [true, false]) {
    const contextValue = createContext({ store, useRollups });
    const { data, errors } = await graphql({ schema, source: TOTALS, contextValue });
    expect(errors).toBeUndefined();
    const rows = data?.breakdown as { name: string; stats: object }[];
    expect(Object.fromEntries(rows.map(({ name, stats }) => [name, stats]))).toEqual(expected);
    const sources = contextValue.trace.flatMap((statement) => statement.sources);
    expect(sources.some((source) => source !== "records")).toBe(useRollups);
  }
}
