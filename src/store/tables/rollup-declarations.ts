import { type SQL, sql } from "drizzle-orm";
import { column } from "../db/sql.ts";
import { NUMBERS, type NumberColumn } from "./activities.ts";
import type { DictionaryName } from "./dictionary-declarations.ts";
import { binOf } from "./histogram.ts";

/** The lengths of periods in hours, longest first. Each divides the one before it. */
export const GRAINS = [96, 24, 12, 4, 1] as const;
export type Grain = (typeof GRAINS)[number];

/** What rows are grouped by: a dictionary's id, or a number's histogram bin. */
export type RollupKey = `${DictionaryName}Id` | `${NumberColumn}Bin`;

export function keyOfRecord(key: RollupKey): SQL {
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

const ofEachNumber = (suffix: string, total: (value: SQL) => Total): Record<string, Total> =>
  Object.fromEntries(NUMBERS.map((name) => [name + suffix, total(column(name))]));

/** Those most often asked for stand first, as the server unpacks a row up to the last column that it needs. */
export const TOTALS = {
  count: counted(sql`count(*)`),
  ...ofEachNumber("Sum", (value) => ({ type: "number", combine: "sum", overRecords: sql`sum(${value})` })),
  lastSeen: { type: "time", combine: "max", overRecords: sql`max("time")` },
  firstSeen: { type: "time", combine: "min", overRecords: sql`min("time")` },
  ...ofEachNumber("Max", (value) => ({ type: "number", combine: "max", overRecords: sql`max(${value})` })),
  ...ofEachNumber("Min", (value) => ({ type: "number", combine: "min", overRecords: sql`min(${value})` })),
  violationCount: counted(sql`sum(violation_count)`),
  errorCount: counted(sql`count(*) filter (where is_error)`),
  sensitiveCount: counted(sql`count(*) filter (where is_sensitive)`),
  blockedCount: counted(sql`count(*) filter (where blocked)`),
  ...ofEachNumber("Count", (value) => counted(sql`count(${value})`)),
} as Record<TotalName, Total>;

export const combined = (name: TotalName): SQL => sql`${sql.raw(TOTALS[name].combine)}(${column(name)})`;

export interface Rollup {
  name: string;
  /** Rows are sorted and indexed by the first, so a filter on it reads only those that pass. */
  keys: readonly [RollupKey, ...RollupKey[]];
  grains: readonly Grain[];
  totals: readonly TotalName[];
}

const all = Object.keys(TOTALS) as TotalName[];
// These are seldom asked for, and would add a quarter to the size of the large rollups.
const most = all.filter((name) => !/Min$|^bytes(Max|Count)$/.test(name));

/**
 * Smallest first: the first that holds what a question needs answers it. Over a short period a narrow
 * rollup has nearly as many rows as a wide one, so some leave their short periods to a wider one.
 */
export const ROLLUPS: readonly Rollup[] = [
  { name: "repos", keys: ["repoId"], grains: [24, 1], totals: all },
  { name: "kinds", keys: ["kindId"], grains: [24, 1], totals: most },
  { name: "actors", keys: ["userId", "repoId", "applicationId"], grains: [96, 24, 1], totals: all },
  { name: "outcomes", keys: ["kindId", "repoId", "violationId"], grains: [96, 24], totals: most },
  { name: "latencies", keys: ["repoId", "executionNanosBin"], grains: [96, 24, 4], totals: ["count"] },
  {
    name: "sessions",
    keys: ["repoId", "userId", "applicationId", "hostId", "sessionId", "clientId"],
    grains: [1],
    totals: all,
  },
  { name: "labels", keys: ["kindId", "labelId", "userId", "repoId"], grains: [96, 24], totals: most },
  {
    name: "operations",
    keys: ["kindId", "labelId", "userId", "repoId", "applicationId", "hostId", "violationId"],
    grains: [24, 1],
    totals: most,
  },
  {
    name: "statements",
    keys: ["repoId", "userId", "kindId", "labelId", "accessId", "fingerprintId", "templateId"],
    grains: [96, 12],
    totals: most,
  },
];

export function holds(rollup: Rollup, keys: readonly RollupKey[], wanted: readonly TotalName[]): boolean {
  return keys.every((key) => rollup.keys.includes(key)) && wanted.every((name) => rollup.totals.includes(name));
}
