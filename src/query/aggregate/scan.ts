import { type SQL, sql } from "drizzle-orm";
import { HOUR } from "../../model/time.ts";
import { combined, type Key, keyOfRecord, TOTALS, type TotalName } from "../../store/rollups/rollups.ts";
import { periodsWithin } from "../../store/rollups/spans.ts";
import { anyOf, column, commas, groupByFirst, unionAll, whole, within } from "../../store/sql.ts";
import { activities } from "../../store/tables/activities.ts";
import { rollupTables } from "../../store/tables/rollups.ts";
import type { Plan } from "../planner.ts";

export interface Scan {
  plan: Plan;
  keys: Set<Key>;
  totals: Set<TotalName>;
}

export const typeOfTotal = (name: TotalName): SQL => sql.raw(TOTALS[name].type === "time" ? "bigint" : "float8");

/**
 * Totals by ids, from a rollup and from records. Each is grouped by itself, which Citus does on its
 * workers. `timeKeys` are named expressions of the time, to group by as well.
 */
export function scanSql({ plan, keys, totals }: Scan, timeKeys: SQL[], where: SQL): SQL {
  const grouped = (from: SQL, range: SQL, key: (key: Key) => SQL, total: (name: TotalName) => SQL): SQL => {
    const groups = [...timeKeys, ...[...keys].map((name) => sql`${key(name)} as ${column(name)}`)];
    const figures = [...totals].map((name) => sql`(${total(name)})::${typeOfTotal(name)} as ${column(name)}`);
    return sql`select ${commas([...groups, ...figures])} from ${from} as a where ${range} and ${where}
      ${groups.length > 0 ? groupByFirst(groups.length) : sql`having count(*) > 0`}`;
  };
  const branches: SQL[] = [];
  if (plan.rollup) {
    const rows = sql`(select *, hour * ${whole(HOUR)} as "time" from ${rollupTables.get(plan.rollup)})`;
    branches.push(
      grouped(rows, anyOf([...plan.summarized].map(([grain, spans]) => periodsWithin(grain, spans))), column, combined),
    );
  }
  if (plan.rest.length > 0 || !plan.rollup) {
    const range = anyOf(plan.rest.map((span) => within(sql`"time"`, span)));
    branches.push(grouped(sql`${activities}`, range, keyOfRecord, (name) => TOTALS[name].overRecords));
  }
  return unionAll(branches);
}

export function sourcesOf({ plan }: Scan): string[] {
  return [...(plan.rollup ? [plan.rollup.name] : []), ...(plan.rest.length > 0 ? ["records"] : [])];
}
