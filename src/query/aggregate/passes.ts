// Figures that cannot share a GROUP BY are computed in passes of their own, each from its best source.
import { type SQL, sql } from "drizzle-orm";
import { columnsOf, type DictionaryName } from "../../store/dictionaries.ts";
import { combined, type Key, TOTALS, type TotalName } from "../../store/rollups/rollups.ts";
import { column, commas, groupByFirst } from "../../store/sql.ts";
import type { NumberColumn } from "../../store/tables/activities.ts";
import { type DimensionTest, testsOn } from "../condition.ts";
import { DIMENSIONS, type DimensionName } from "../dimensions.ts";
import type { Figure } from "../measures.ts";
import { joinedValue, joinNames, VIOLATIONS_IN_GROUP } from "./joins.ts";

export interface Grouping {
  /** Named expressions to group by. */
  groups: SQL[];
  dimensions: DimensionName[];
  entryTests: DimensionTest[];
  /** The join that tells which set a row belongs to. */
  toSets: SQL;
}

export interface Pass {
  keys: Key[];
  totals: TotalName[];
  figures: Map<Figure, SQL>;
  /** The rows to aggregate, given a scan's. They have the groups as columns, unless `groups` says otherwise. */
  rows(scan: SQL): SQL;
  groups?: SQL[];
}

function totalsPass(totals: TotalName[], { groups, dimensions, entryTests, toSets }: Grouping): Pass {
  const choosesViolations =
    totals.includes("violationCount") &&
    (testsOn("violation", entryTests).length > 0 || dimensions.some((name) => DIMENSIONS[name].source === "violation"));
  const joins = joinNames(dimensions, entryTests, choosesViolations ? ["violation"] : []);
  const figures = new Map<Figure, SQL>(totals.map((name) => [name, combined(name)]));
  if (choosesViolations) figures.set("violationCount", sql`sum(count * ${VIOLATIONS_IN_GROUP})`);
  return { keys: joins.keys, totals, figures, groups, rows: (scan) => sql`${scan} as f ${joins.sql} ${toSets}` };
}

/** Groups by one value more, to be aggregated again. That hashes, where count(DISTINCT) would sort. */
function byValue(value: SQL, hasValue: SQL, joins: SQL, { groups, toSets }: Grouping): Pass["rows"] {
  return (scan) => sql`(select ${commas(groups)}, ${value} as value, sum(count) as count
    from ${scan} as f ${joins} ${toSets} where ${hasValue} ${groupByFirst(groups.length + 1)}) as by_value`;
}

function distinctPass(of: DimensionName, grouping: Grouping): Pass {
  const source = DIMENSIONS[of].source as DictionaryName;
  const figures = new Map<Figure, SQL>([[`distinct:${of}`, sql`count(*)::float8`]]);
  // Where an id stands for just this value, ids can be counted without their names.
  const id: Key | undefined = columnsOf(source).length === 1 ? `${source}Id` : undefined;
  const joins = joinNames(id ? grouping.dimensions : [...grouping.dimensions, of], grouping.entryTests);
  const [value, none] = id ? [sql`f.${column(id)}`, sql`0`] : [joinedValue(of), sql`''`];
  const rows = byValue(value, sql`${value} <> ${none}`, joins.sql, grouping);
  return { keys: id ? [...joins.keys, id] : joins.keys, totals: ["count"], figures, rows };
}

function histogramPass(of: NumberColumn, grouping: Grouping): Pass {
  const joins = joinNames(grouping.dimensions, grouping.entryTests);
  const bin = sql`f.${column(`${of}Bin`)}`;
  return {
    keys: [...joins.keys, `${of}Bin`],
    totals: ["count"],
    figures: new Map<Figure, SQL>([[`histogram:${of}`, sql`array_agg(array[value, count])`]]),
    rows: byValue(bin, sql`${bin} is not null`, joins.sql, grouping),
  };
}

/** The first pass always counts, and so decides which groups there are. */
export function passesFor(figures: Figure[], grouping: Grouping): Pass[] {
  const totals = [...new Set(["count", ...figures])].filter((figure): figure is TotalName => figure in TOTALS);
  const others = [...new Set(figures)].flatMap((figure) => {
    const [kind, of] = figure.split(":");
    if (kind === "distinct") return distinctPass(of as DimensionName, grouping);
    return kind === "histogram" ? histogramPass(of as NumberColumn, grouping) : [];
  });
  return [totalsPass(totals, grouping), ...others];
}
