import { type SQL, sql } from "drizzle-orm";
import { column } from "../db/sql.ts";
import type { NumberColumn } from "./activities.ts";
import type { DictionaryName } from "./dictionary-declarations.ts";
import { binOf } from "./histogram.ts";
import { TOTAL_NAMES, type TotalName } from "./totals.ts";

/** The lengths of periods in hours, longest first. Each divides the one before it. */
export const GRAINS = [96, 24, 12, 4, 1] as const;
export type Grain = (typeof GRAINS)[number];

/**
 * What rows are grouped by: a dictionary's id, or a number's histogram bin.
 *
 * The context user can change with every record, so no rollup is grouped by it. Most activities have none, and
 * `hasContextUser` lets a rollup answer for those. The others are read from the records, through an index.
 */
export type RollupKey = `${DictionaryName}Id` | `${NumberColumn}Bin` | "hasContextUser";

export function keyOfRecord(key: RollupKey): SQL {
  if (key === "hasContextUser") return sql`(context_user_id <> 0)::int`;
  return key.endsWith("Bin") ? binOf(column(key.slice(0, -"Bin".length))) : column(key);
}

export interface Rollup {
  name: string;
  /** Rows are sorted and indexed by the first, so a filter on it reads only those that pass. */
  keys: readonly [RollupKey, ...RollupKey[]];
  grains: readonly Grain[];
  totals: readonly TotalName[];
}

const totals = TOTAL_NAMES;

// Most activities have none of these, or one that follows from their repo, so they add few rows.
const NEARLY_FREE = ["violationId", "errorId", "databaseId", "hasContextUser"] as const;
const CONNECTION = ["userId", "applicationId", "hostId", "sidecarNodeId", "hasContextUser"] as const;
const STATEMENT = ["labelId", "accessId", "fingerprintId", "templateId"] as const;

/**
 * Smallest first: the first that holds what a question needs answers it. Over a short period a narrow
 * rollup has nearly as many rows as a wide one, so some leave their short periods to a wider one.
 * Each is built from a later one that holds it, and from the records only where there is none.
 */
export const ROLLUPS: readonly Rollup[] = [
  { name: "repos", keys: ["repoId"], grains: [24, 1], totals },
  { name: "kinds", keys: ["kindId"], grains: [24, 1], totals },
  { name: "actors", keys: ["userId", "repoId", "applicationId", "hasContextUser"], grains: [96, 24, 1], totals },
  { name: "outcomes", keys: ["kindId", "repoId", ...NEARLY_FREE], grains: [96, 24, 1], totals },
  { name: "origins", keys: ["repoId", ...CONNECTION], grains: [96, 24], totals },
  { name: "latencies", keys: ["repoId", "executionNanosBin"], grains: [96, 24, 4], totals: ["count"] },
  { name: "sessions", keys: ["repoId", ...CONNECTION, "sessionId", "clientId"], grains: [1], totals },
  { name: "labels", keys: ["kindId", "labelId", "userId", "repoId", ...NEARLY_FREE], grains: [96, 24], totals },
  { name: "statements", keys: ["repoId", "userId", "kindId", ...STATEMENT, ...NEARLY_FREE], grains: [96], totals },
  {
    name: "operations",
    keys: ["kindId", "labelId", "userId", "repoId", "applicationId", ...NEARLY_FREE],
    grains: [1],
    totals,
  },
  {
    name: "details",
    keys: ["kindId", "userId", "repoId", "applicationId", "hostId", ...STATEMENT, ...NEARLY_FREE],
    grains: [12],
    totals,
  },
];

export function holds(rollup: Rollup, keys: readonly RollupKey[], wanted: readonly TotalName[]): boolean {
  return keys.every((key) => rollup.keys.includes(key)) && wanted.every((name) => rollup.totals.includes(name));
}
