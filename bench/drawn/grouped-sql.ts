// DuckDB's SQL for the groups of a drawn question, by the API's rules for lists.
import type { Condition } from "./conditions.ts";
import type { Dimension, Measure } from "./vocabulary.ts";

export interface Grouping {
  where: string;
  conditions: Condition[];
  by: Dimension[];
  measures: Measure[];
  /** An expression of the time to group by as well. */
  bucket?: string;
}

const listOf = ({ entries, column }: Dimension): string => entries ?? column;
const inEntry = ({ member }: Dimension): string => (member ? `entry.${member}` : "entry");

function entryTests(list: string, conditions: Condition[]): string[] {
  return conditions.flatMap(({ entryTest }) =>
    entryTest && listOf(entryTest.dimension) === list ? entryTest.sql(inEntry(entryTest.dimension)) : [],
  );
}

/** All the conditions, with those on one list holding for the same entry. */
export function whereSql(conditions: Condition[]): string[] {
  const sameEntry = ["accesses", "violations"].flatMap((list) => {
    const tests = entryTests(list, conditions);
    return tests.length > 1 ? `len([1 FOR entry IN ${list} IF ${tests.join(" AND ")}]) > 0` : [];
  });
  return [...conditions.map(({ sql }) => sql), ...sameEntry];
}

/** Adds the keys of one list to the rows: one row for each different combination among the chosen entries. */
function unnestKeys(rows: string, list: string, { by, conditions }: Grouping): string {
  const keys = by.flatMap((dimension, index) => (listOf(dimension) === list ? { dimension, name: `key${index}` } : []));
  const tests = entryTests(list, conditions);
  const [only] = keys;
  if (only && keys.length === 1 && tests.length === 0)
    return `(SELECT *, unnest(${only.dimension.column}) AS ${only.name} FROM ${rows})`;
  const members = keys.map(({ dimension, name }) => `${name}: ${inEntry(dimension)}`);
  const kept = [...tests, ...keys.map(({ dimension }) => `${inEntry(dimension)} IS NOT NULL`)];
  const entries = `[{${members.join(", ")}} FOR entry IN ${list} IF ${kept.join(" AND ")}]`;
  return `(SELECT *, unnest(list_distinct(${entries}), max_depth := 2) FROM ${rows})`;
}

/** Something of each entry of a list that belongs to the row's group, or `all` where every entry does. */
function ofChosenEntries(value: string, list: string, all: string, { by, conditions }: Grouping): string {
  const inGroup = by.flatMap((key, index) => (listOf(key) === list ? `${inEntry(key)} = key${index}` : []));
  const tests = [...entryTests(list, conditions), ...inGroup];
  return tests.length === 0 ? all : `[${value} FOR entry IN ${list} IF ${tests.join(" AND ")}]`;
}

/** A row for each group: `bucket` if there is one, `key0`…, the count `n`, and the measures as `measure0`… */
export function groupedSql(grouping: Grouping): string {
  const { where, by, measures, bucket } = grouping;
  const singles = by.flatMap(({ isList, column }, index) => (isList ? [] : `${column} AS key${index}`));
  if (bucket) singles.push(`${bucket} AS bucket`);
  let rows = `(SELECT ${["*", ...singles].join(", ")} FROM activities WHERE ${where})`;
  for (const list of new Set(by.filter(({ isList }) => isList).map(listOf))) rows = unnestKeys(rows, list, grouping);

  const keys = [...(bucket ? ["bucket"] : []), ...by.map((_, index) => `key${index}`)];
  const violations = ofChosenEntries("1", "violations", "", grouping);
  const aggregates = ["count(*) AS n"];
  const columns = [...keys.map((key) => `totals.${key}`), "n"];
  const joins: string[] = [];
  for (const [index, { sql = "", distinct }] of measures.entries()) {
    const name = `measure${index}`;
    if (distinct?.isList) {
      const values = ofChosenEntries(inEntry(distinct), listOf(distinct), distinct.column, grouping);
      joins.push(`LEFT JOIN (
        SELECT ${keys}, count(DISTINCT item) AS found FROM (SELECT ${keys}, unnest(${values}) AS item FROM ${rows}) GROUP BY ALL
      ) AS of_${name} ON ${keys.map((key) => `totals.${key} IS NOT DISTINCT FROM of_${name}.${key}`).join(" AND ")}`);
      columns.push(`coalesce(of_${name}.found, 0) AS ${name}`);
    } else {
      const total = violations ? sql.replace("violation_count", () => `len(${violations})`) : sql;
      aggregates.push(`${distinct ? `count(DISTINCT ${distinct.column})` : total} AS ${name}`);
      columns.push(name);
    }
  }
  return `SELECT ${columns} FROM (SELECT ${keys}, ${aggregates} FROM ${rows} GROUP BY ALL) AS totals ${joins.join(" ")}`;
}
