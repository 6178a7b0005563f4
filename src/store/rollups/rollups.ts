import { type SQL, sql } from "drizzle-orm";
import type { DictionaryName } from "../dictionaries.ts";
import { binOf } from "../histogram.ts";
import { column } from "../sql.ts";
import { NUMBERS, type NumberColumn } from "../tables/activities.ts";

/** The lengths of periods in hours, longest first. Each divides the one before it. */
export const GRAINS = [24, 4, 1] as const;
export type Grain = (typeof GRAINS)[number];

/** What rows are grouped by: a dictionary's id, or a number's histogram bin. */
export type Key = `${DictionaryName}Id` | `${NumberColumn}Bin`;

export function keyOfRecord(key: Key): SQL {
  return key.endsWith("Bin") ? binOf(column(key.slice(0, -"Bin".length))) : column(key);
}

/** A figure that can be combined across groups. Every measure is made of these. */
export interface Total {
  type: "count" | "number" | "time";
  combine: "sum" | "min" | "max";
  overRecords: SQL;
}

export type TotalName =
  | "count"
  | `${"error" | "sensitive" | "blocked" | "violation"}Count`
  | `${"first" | "last"}Seen`
  | `${NumberColumn}${"Count" | "Sum" | "Min" | "Max"}`;

const counted = (overRecords: SQL): Total => ({ type: "count", combine: "sum", overRecords });

export const TOTALS = {
  firstSeen: { type: "time", combine: "min", overRecords: sql`min("time")` },
  lastSeen: { type: "time", combine: "max", overRecords: sql`max("time")` },
  ...Object.fromEntries(
    NUMBERS.flatMap((name) => [
      [`${name}Sum`, { type: "number", combine: "sum", overRecords: sql`sum(${column(name)})` }],
      [`${name}Min`, { type: "number", combine: "min", overRecords: sql`min(${column(name)})` }],
      [`${name}Max`, { type: "number", combine: "max", overRecords: sql`max(${column(name)})` }],
    ]),
  ),
  ...Object.fromEntries(NUMBERS.map((name) => [`${name}Count`, counted(sql`count(${column(name)})`)])),
  count: counted(sql`count(*)`),
  errorCount: counted(sql`count(*) filter (where is_error)`),
  sensitiveCount: counted(sql`count(*) filter (where is_sensitive)`),
  blockedCount: counted(sql`count(*) filter (where blocked)`),
  violationCount: counted(sql`sum(violation_count)`),
} as Record<TotalName, Total>;

export const combined = (name: TotalName): SQL => sql`${sql.raw(TOTALS[name].combine)}(${column(name)})`;

export interface Rollup {
  name: string;
  keys: readonly Key[];
  grains: readonly Grain[];
  totals: readonly TotalName[];
}

const totals = Object.keys(TOTALS) as TotalName[];

/** Smallest first: the first that holds what a question needs answers it. */
export const ROLLUPS: readonly Rollup[] = [
  { name: "repos", keys: ["repoId"], grains: [24, 1], totals },
  { name: "kinds", keys: ["kindId", "violationId"], grains: [24, 1], totals },
  { name: "actors", keys: ["repoId", "userId", "applicationId"], grains: [24, 1], totals },
  { name: "latencies", keys: ["repoId", "executionNanosBin"], grains: [24, 4], totals: ["count"] },
  {
    name: "sessions",
    keys: ["repoId", "userId", "applicationId", "hostId", "sessionId", "clientId"],
    grains: [24, 4],
    totals,
  },
  {
    name: "operations",
    keys: ["repoId", "userId", "applicationId", "kindId", "labelId", "violationId"],
    grains: [24, 4],
    totals,
  },
  {
    name: "statements",
    keys: ["repoId", "userId", "kindId", "labelId", "accessId", "fingerprintId"],
    grains: [24],
    totals,
  },
];

export function holds(rollup: Rollup, keys: readonly Key[], wanted: readonly TotalName[]): boolean {
  return keys.every((key) => rollup.keys.includes(key)) && wanted.every((name) => rollup.totals.includes(name));
}
