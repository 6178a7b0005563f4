import { type SQL, sql } from "drizzle-orm";
import { HOUR, type Span } from "../../model/time.ts";
import { anyOf, column, commas, groupByFirst, intLiteral, unionAll, within } from "../../store/db/sql.ts";
import { activities } from "../../store/tables/activities.ts";
import { keyOfRecord, type Rollup, type RollupKey } from "../../store/tables/rollup-declarations.ts";
import { rollupTables } from "../../store/tables/rollups.ts";
import { periodsWithin } from "../../store/tables/spans.ts";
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
const timeWithin = (spans: Span[]): SQL => anyOf(spans.map((span) => within(sql`"time"`, span)));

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
    const pieces = plan.summarized.filter((piece) => piece.rollup === rollup);
    const range = anyOf(pieces.map(({ grain, spans }) => periodsWithin(grain, spans)));
    return grouped(rowsOf(rollup, plan), range, column, overRollup);
  });
  const fromRecords = recordRanges(plan).map((range) => grouped(sql`${activities}`, range, keyOfRecord, overRecords));
  return unionAll([...fromRollups, ...fromRecords]);
}

export function sourcesOf(plan: Plan): string[] {
  const readsRecords = plan.rest.length + plan.withContextUser.length > 0;
  return [...rollupsOf(plan).map(({ name }) => name), ...(readsRecords ? ["records"] : [])];
}
