import { type SQL, sql } from "drizzle-orm";
import { column } from "../db/sql.ts";
import { NUMBERS, type NumberColumn } from "./activities.ts";

export type TotalName =
  | "count"
  | `${"error" | "sensitive" | "blocked" | "violation"}Count`
  | `${"first" | "last"}Seen`
  | `${NumberColumn}${"Count" | "Sum" | "Min" | "Max"}`;

/** A figure that can be combined across groups. Every measure is made of these. */
export interface Total {
  type: "count" | "number" | "time";
  combine: "sum" | "min" | "max";
  overRecords: SQL;
  /**
   * What it often equals: 0, or another total. A rollup then stores a null, which takes no space. Half the rows of a
   * wide rollup stand for one record, whose sum, maximum and minimum are the same.
   */
  usually?: TotalName | 0;
}

const counted = (overRecords: SQL, usually?: TotalName | 0): Total => ({
  type: "count",
  combine: "sum",
  overRecords,
  usually,
});

function ofEachNumber(suffix: string, total: (value: SQL, name: NumberColumn) => Total): Record<string, Total> {
  return Object.fromEntries(NUMBERS.map((name) => [name + suffix, total(column(name), name)]));
}

function numberTotals(suffix: string, combine: Total["combine"], usually?: "Sum" | "Max"): Record<string, Total> {
  return ofEachNumber(suffix, (value, name) => ({
    type: "number",
    combine,
    overRecords: sql`${sql.raw(combine)}(${value})`,
    usually: usually && `${name}${usually}`,
  }));
}

/** Those most often asked for stand first, as the server unpacks a row up to the last column that it needs. */
export const TOTALS = {
  count: counted(sql`count(*)`),
  ...numberTotals("Sum", "sum"),
  lastSeen: { type: "time", combine: "max", overRecords: sql`max("time")` },
  violationCount: counted(sql`sum(violation_count)`, 0),
  errorCount: counted(sql`count(*) filter (where is_error)`, 0),
  sensitiveCount: counted(sql`count(*) filter (where is_sensitive)`, 0),
  blockedCount: counted(sql`count(*) filter (where blocked)`, 0),
  firstSeen: { type: "time", combine: "min", overRecords: sql`min("time")`, usually: "lastSeen" },
  ...numberTotals("Max", "max", "Sum"),
  ...numberTotals("Min", "min", "Max"),
  ...ofEachNumber("Count", (value) => counted(sql`count(${value})`, "count")),
} as Record<TotalName, Total>;

export const TOTAL_NAMES = Object.keys(TOTALS) as TotalName[];

/** What a rollup stores for a total, given the SQL for the value of each. */
export function storedTotal(name: TotalName, sqlOf: (name: TotalName) => SQL): SQL {
  const { usually } = TOTALS[name];
  if (usually === undefined) return sqlOf(name);
  return sql`nullif(${sqlOf(name)}, ${usually === 0 ? sql`0` : sqlOf(usually)})`;
}

/** The value of a total in a row of a rollup. */
export function totalInRollup(name: TotalName): SQL {
  const { usually } = TOTALS[name];
  if (usually === undefined) return column(name);
  return sql`coalesce(${column(name)}, ${usually === 0 ? sql`0` : totalInRollup(usually)})`;
}

/** The aggregate that combines a total's values, which by default are in a column of its name. */
export const combined = (name: TotalName, value: SQL = column(name)): SQL =>
  sql`${sql.raw(TOTALS[name].combine)}(${value})`;

export const overRollup = (name: TotalName): SQL => combined(name, totalInRollup(name));
export const overRecords = (name: TotalName): SQL => TOTALS[name].overRecords;
