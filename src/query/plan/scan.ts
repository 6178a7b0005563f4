import { type SQL, sql } from "drizzle-orm";
import { HOUR } from "../../model/time.ts";
import { anyOf, column, commas, groupByFirst, intLiteral, unionAll, within } from "../../store/db/sql.ts";
import { activities } from "../../store/tables/activities.ts";
import {
  combined,
  keyOfRecord,
  type Rollup,
  type RollupKey,
  TOTALS,
  type TotalName,
} from "../../store/tables/rollup-declarations.ts";
import { rollupTables } from "../../store/tables/rollups.ts";
import { periodsWithin } from "../../store/tables/spans.ts";
import type { Plan } from "./planner.ts";

export interface Scan {
  plan: Plan;
  keys: Set<RollupKey>;
  totals: Set<TotalName>;
}

const MOST_SEPARATE_SPANS = 4;

export const typeOfTotal = (name: TotalName): SQL => sql.raw(TOTALS[name].type === "time" ? "bigint" : "float8");

/**
 * Totals by ids, from rollups and from records. Each is grouped by itself, which Citus does on its
 * workers. `timeKeys` are named expressions of the time, to group by as well.
 */
export function scanSql({ plan, keys, totals }: Scan, timeKeys: SQL[], where: SQL): SQL {
  const grouped = (from: SQL, range: SQL, key: (key: RollupKey) => SQL, total: (name: TotalName) => SQL): SQL => {
    const groups = [...timeKeys, ...[...keys].map((name) => sql`${key(name)} as ${column(name)}`)];
    const figures = [...totals].map((name) => sql`(${total(name)})::${typeOfTotal(name)} as ${column(name)}`);
    return sql`select ${commas([...groups, ...figures])} from ${from} as a where ${range} and ${where}
      ${groups.length > 0 ? groupByFirst(groups.length) : sql`having count(*) > 0`}`;
  };
  const fromRollups = rollupsOf(plan).map((rollup) => {
    const rows = sql`(select *, hour * ${intLiteral(HOUR)} as "time" from ${rollupTables.get(rollup)})`;
    const pieces = plan.summarized.filter((piece) => piece.rollup === rollup);
    return grouped(rows, anyOf(pieces.map(({ grain, spans }) => periodsWithin(grain, spans))), column, combined);
  });
  // The server costs one span well. Given several at once, it reads the whole of other indexes beside them.
  const isFew = plan.rest.length <= MOST_SEPARATE_SPANS && plan.rest.length + fromRollups.length > 0;
  const fromRecords = (isFew ? plan.rest.map((span) => [span]) : [plan.rest]).map((spans) => {
    const range = anyOf(spans.map((span) => within(sql`"time"`, span)));
    return grouped(sql`${activities}`, range, keyOfRecord, (name) => TOTALS[name].overRecords);
  });
  return unionAll([...fromRollups, ...fromRecords]);
}

const rollupsOf = (plan: Plan): Rollup[] => [...new Set(plan.summarized.map(({ rollup }) => rollup))];

export function sourcesOf(plan: Plan): string[] {
  return [...rollupsOf(plan).map(({ name }) => name), ...(plan.rest.length > 0 ? ["records"] : [])];
}
