// Figures that cannot share a GROUP BY are computed in passes of their own, each from its best source.
import { type SQL, sql } from "drizzle-orm";
import { column, commas, groupByFirst } from "../../store/db/sql.ts";
import type { NumberColumn } from "../../store/tables/activities.ts";
import type { DictionaryName } from "../../store/tables/dictionary-declarations.ts";
import type { RollupKey } from "../../store/tables/rollup-declarations.ts";
import { combined, TOTALS, type TotalName } from "../../store/tables/totals.ts";
import { type DimensionTest, testsOn } from "../filter/condition.ts";
import { DIMENSIONS, type DimensionName, hasOwnId } from "../vocabulary/dimensions.ts";
import type { Figure } from "../vocabulary/measures.ts";
import { joinedValue, joinNames, VIOLATIONS_IN_GROUP } from "./joins.ts";

export interface Grouping {
  /** Named expressions to group by. */
  groups: SQL[];
  /** The dimensions whose values, and the ids, that those expressions read. */
  dimensions: DimensionName[];
  ids: RollupKey[];
  entryTests: DimensionTest[];
  /** The join that tells which set a row belongs to. */
  toSets: SQL;
}

export interface Pass {
  keys: RollupKey[];
  totals: TotalName[];
  figures: Map<Figure, SQL>;
  /** The rows to aggregate, given a scan's. They have the groups as columns, unless `groups` says otherwise. */
  rows(scan: SQL): SQL;
  groups?: SQL[];
}

/** Joins what the totals need, and `more`. */
function totalsPass(totals: TotalName[], grouping: Grouping, more: DimensionName[] = []): Pass {
  const { groups, dimensions, ids, entryTests, toSets } = grouping;
  const choosesViolations =
    totals.includes("violationCount") &&
    (testsOn("violation", entryTests).length > 0 || dimensions.some((name) => DIMENSIONS[name].source === "violation"));
  const joins = joinNames([...dimensions, ...more], entryTests, choosesViolations ? ["violation"] : []);
  const figures = new Map<Figure, SQL>(totals.map((name) => [name, combined(name)]));
  if (choosesViolations) figures.set("violationCount", sql`sum(count * ${VIOLATIONS_IN_GROUP})`);
  return {
    keys: [...joins.keys, ...ids],
    totals,
    figures,
    groups,
    rows: (scan) => sql`${scan} as f ${joins.sql} ${toSets}`,
  };
}

/** Groups by one value more, to be aggregated again. That hashes, where count(DISTINCT) would sort. */
function byValue(value: SQL, { figures, groups = [], rows }: Pass): Pass["rows"] {
  const columns = [...figures].map(([name, figure]) => sql`${figure} as ${column(name)}`);
  return (scan) =>
    sql`(select ${commas([...groups, sql`${value} as value`, ...columns])} from ${rows(scan)} ${groupByFirst(groups.length + 1)}) as by_value`;
}

/** It gives the totals too, which is right only where an activity has one value at most. */
function distinctPass(of: DimensionName, totals: TotalName[], grouping: Grouping): Pass {
  const source = DIMENSIONS[of].source as DictionaryName;
  // Where an id stands for just this value, ids can be counted without their names.
  const id: RollupKey | undefined = hasOwnId(of) ? `${source}Id` : undefined;
  const inner = totalsPass(totals, grouping, id ? [] : [of]);
  const [value, none] = id ? [sql`f.${column(id)}`, sql`0`] : [joinedValue(of), sql`''`];
  const figures = new Map<Figure, SQL>(totals.map((name) => [name, combined(name)]));
  figures.set(`distinct:${of}`, sql`(count(*) filter (where value <> ${none}))::float8`);
  return { keys: id ? [...inner.keys, id] : inner.keys, totals, figures, rows: byValue(value, inner) };
}

function histogramPass(of: NumberColumn, grouping: Grouping): Pass {
  const inner = totalsPass(["count"], grouping);
  const bins = sql`array_agg(array[value, count]) filter (where value is not null)`;
  return {
    keys: [...inner.keys, `${of}Bin`],
    totals: ["count"],
    figures: new Map<Figure, SQL>([[`histogram:${of}`, bins]]),
    rows: byValue(sql`f.${column(`${of}Bin`)}`, inner),
  };
}

/** The first pass always counts, and so decides which groups there are. */
export function passesFor(figures: Figure[], grouping: Grouping, haveSamePlan: (a: Pass, b: Pass) => boolean): Pass[] {
  const totals = [...new Set(["count", ...figures])].filter((figure): figure is TotalName => figure in TOTALS);
  const subjectsOf = (kind: string): string[] =>
    [...new Set(figures)].flatMap((figure) => (figure.startsWith(`${kind}:`) ? figure.slice(kind.length + 1) : []));
  const distinct = subjectsOf("distinct") as DimensionName[];

  // A distinct count that reads the same rows as the totals computes them too, which saves a pass.
  const totalsOnly = totalsPass(totals, grouping);
  const withTotals = distinct.find(
    (of) => !DIMENSIONS[of].isList && haveSamePlan(totalsOnly, distinctPass(of, totals, grouping)),
  );
  return [
    withTotals ? distinctPass(withTotals, totals, grouping) : totalsOnly,
    ...distinct.filter((of) => of !== withTotals).map((of) => distinctPass(of, [], grouping)),
    ...subjectsOf("histogram").map((of) => histogramPass(of as NumberColumn, grouping)),
  ];
}
