import { type SQL, sql } from "drizzle-orm";
import { HOUR } from "../../model/time.ts";
import { anyOf, column, commas, groupByFirst, intLiteral, unionAll } from "../../store/db/sql.ts";
import { activities } from "../../store/tables/activities.ts";
import { keyOfRecord, type Rollup, type RollupKey } from "../../store/tables/rollup-declarations.ts";
import { rollupTables } from "../../store/tables/rollups.ts";
import { periodsWithin, timeWithin } from "../../store/tables/spans.ts";
import { overRecords, overRollup, TOTALS, type TotalName } from "../../store/tables/totals.ts";
import type { Plan } from "./planner.ts";

/** One reading of a plan's sources, grouped by some ids. */
export interface Scan {
  plan: Plan;
  keys: Set<RollupKey>;
  totals: Set<TotalName>;
}

const MAX_SEPARATE_SPANS = 4;

export const typeOfTotal = (name: TotalName): SQL => sql.raw(TOTALS[name].type === "time" ? "bigint" : "float8");

const rollupsOf = (plan: Plan): Rollup[] => [...new Set(plan.summarized.map(({ rollup }) => rollup))];

/** A rollup's rows, with the columns by which conditions read a record. */
function rowsOf(rollup: Rollup, plan: Plan): SQL {
  const columns = sql`*, hour * ${intLiteral(HOUR)} as "time"`;
  return plan.withContextUser.length > 0
    ? sql`(select ${columns}, 0 as context_user_id from ${rollupTables.get(rollup)} where has_context_user = 0)`
    : sql`(select ${columns} from ${rollupTables.get(rollup)})`;
}

/** Conditions that each choose a part of the records that the plan reads. */
function recordRanges({ summarized, rest, withContextUser }: Plan): SQL[] {
  // The server estimates one span well. Given several at once, it reads the whole of other indexes beside them.
  const isFew = rest.length <= MAX_SEPARATE_SPANS && rest.length + summarized.length > 0;
  const ranges = isFew ? rest.map((span) => timeWithin([span])) : [timeWithin(rest)];
  return withContextUser.length > 0
    ? [...ranges, sql`${timeWithin(withContextUser)} and context_user_id <> 0`]
    : ranges;
}

/** What a scan's rows must pass. */
export interface ScanFilter {
  where: SQL;
  /** For a plan that subtracts: all conditions but the one on the number, and what finds the records that fail that. */
  subtraction?: { others: SQL; failures: SQL } | undefined;
}

/**
 * Totals by ids, from rollups and from records. Each is grouped by itself, which Citus does on its
 * workers. `timeKeys` are expressions of the time by their names, to group by as well.
 */
export function scanSql({ plan, keys, totals }: Scan, timeKeys: Record<string, SQL>, filter: ScanFilter): SQL {
  const groupNames = [...Object.keys(timeKeys), ...keys].map(column);
  const grouping = groupByFirst(groupNames.length);
  const grouped = (from: SQL, where: SQL, key: (key: RollupKey) => SQL, total: (name: TotalName) => SQL): SQL => {
    const groups = [...Object.values(timeKeys), ...[...keys].map(key)].map(
      (value, index) => sql`${value} as ${groupNames[index]}`,
    );
    const figures = [...(plan.subtracted ? ["count" as const] : totals)].map(
      (name) => sql`(${total(name)})::${typeOfTotal(name)} as ${column(name)}`,
    );
    return sql`select ${commas([...groups, ...figures])} from ${from} as a where ${where}
      ${groups.length > 0 ? grouping : sql`having count(*) > 0`}`;
  };
  const fromRollups = (where: SQL, total: (name: TotalName) => SQL): SQL[] =>
    rollupsOf(plan).map((rollup) => {
      const pieces = plan.summarized.filter((piece) => piece.rollup === rollup);
      const range = anyOf(pieces.map(({ grain, spans }) => periodsWithin(grain, spans)));
      return grouped(rowsOf(rollup, plan), sql`${range} and ${where}`, column, total);
    });
  const fromRecords = (where: SQL, total: (name: TotalName) => SQL): SQL =>
    grouped(sql`${activities}`, where, keyOfRecord, total);

  const rest = recordRanges(plan).map((range) => fromRecords(sql`${range} and ${filter.where}`, overRecords));
  const [{ subtracted }, { subtraction }] = [plan, filter];
  if (!subtracted || !subtraction) return unionAll([...fromRollups(filter.where, overRollup), ...rest]);

  const counts = unionAll([
    ...fromRollups(subtraction.others, () => overRollup(`${subtracted.number}Count`)),
    fromRecords(
      sql`${timeWithin(subtracted.spans)} and ${subtraction.others} and ${subtraction.failures}`,
      () => sql`-count(*)`,
    ),
    ...rest,
  ]);
  return sql`select ${commas([...groupNames, sql`sum(count) as count`])} from (${counts}) as counts ${grouping} having sum(count) > 0`;
}

export function sourcesOf(plan: Plan): string[] {
  const readsRecords = plan.rest.length + plan.withContextUser.length > 0 || plan.subtracted;
  return [...rollupsOf(plan).map(({ name }) => name), ...(readsRecords ? ["records"] : [])];
}
