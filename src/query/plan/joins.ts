import { type SQL, sql } from "drizzle-orm";
import { column, commas } from "../../store/db/sql.ts";
import { dictionaryTables } from "../../store/tables/dictionaries.ts";
import type { DictionaryName } from "../../store/tables/dictionary-declarations.ts";
import type { RollupKey } from "../../store/tables/rollup-declarations.ts";
import { type DimensionTest, testsOn } from "../filter/condition.ts";
import { entryPasses } from "../filter/match-sql.ts";
import { DIMENSIONS, type DimensionName, dictionaryFor, hasOwnId } from "../vocabulary/dimensions.ts";

export interface Joins {
  /** The ids that the rows `f` of a scan must have. */
  keys: RollupKey[];
  sql: SQL;
}

const aliasOf = (name: DimensionName): SQL =>
  sql.raw(`${DIMENSIONS[name].source}_${DIMENSIONS[name].isList ? "list" : "value"}`);

/** No value reads as '', which no value can be, and which, unlike null, can be joined on. */
export function joinedValue(name: DimensionName): SQL {
  return sql`coalesce(${aliasOf(name)}.${column(name)}, '')`;
}

/** How many of an activity's violations fall in the group, where those are joined. */
export const VIOLATIONS_IN_GROUP = sql`violation_list.entries`;

// These grow with the logs. The server would read all of one to name a few rows, unless made to look each up.
const LOOKED_UP: DictionaryName[] = ["session", "client", "fingerprint", "contextUser"];

function joinValues(name: DimensionName): Joins {
  const dictionary = DIMENSIONS[name].source as DictionaryName;
  const entry = sql`select * from ${dictionaryTables[dictionary]} where id = f.${column(`${dictionary}Id`)} and entry = 0`;
  // OFFSET 0 keeps the subquery from being merged into a join of whole tables.
  const barrier = LOOKED_UP.includes(dictionary) ? sql`offset 0` : sql``;
  return { keys: [`${dictionary}Id`], sql: sql`left join lateral (${entry} ${barrier}) as ${aliasOf(name)} on true` };
}

/**
 * Whether to group by the dimension's id and name only the groups that are kept. That is right where an id stands for
 * just this value, and worth it where there can be very many groups.
 */
export function isNamedLast(name: DimensionName): boolean {
  return hasOwnId(name) && LOOKED_UP.includes(DIMENSIONS[name].source as DictionaryName);
}

/** What `joinedValue` gives, from an id. The server works it out only for the rows that pass a limit. */
export function valueOfId(name: DimensionName, id: SQL): SQL {
  const table = dictionaryTables[DIMENSIONS[name].source as DictionaryName];
  return sql`coalesce((select ${column(name)} from ${table} where id = ${id} and entry = 0), '')`;
}

/** One row for each different combination among the chosen entries, so that an activity counts once in a group. */
function chosenEntries(dictionary: DictionaryName, names: DimensionName[], isChosen: SQL): SQL {
  const selected = commas([sql`id`, ...names.map(column)]);
  const entries = dictionary === "violation" ? sql`count(*) over same as entries,` : sql``;
  // After a GROUP BY the server has no statistics. It would expect far too many rows, and sort where it should hash.
  return sql`select * from (
    select ${selected}, ${entries} row_number() over same as position
    from ${dictionaryTables[dictionary]} where ${isChosen} window same as (partition by ${selected})
  ) as numbered where position < 2`;
}

function joinList(names: DimensionName[], tests: DimensionTest[]): Joins {
  const wanted = [...tests, ...names.map((dimension) => ({ dimension }))];
  const dictionary = dictionaryFor(wanted.map(({ dimension }) => dimension));
  const alias = aliasOf(wanted[0]?.dimension as DimensionName);
  const entries = chosenEntries(dictionary, names, entryPasses(dictionary, wanted));
  return {
    keys: [`${dictionary}Id`],
    sql: sql`join (${entries}) as ${alias} on ${alias}.id = f.${column(`${dictionary}Id`)}`,
  };
}

/** Joins names to a scan's ids. `lists` are joined even if none of their dimensions is wanted. */
export function joinNames(
  dimensions: DimensionName[],
  entryTests: DimensionTest[],
  lists: DictionaryName[] = [],
): Joins {
  const named = [...new Set(dimensions)].filter((name) => DIMENSIONS[name].source !== "clock");
  const listed = named.filter((name) => DIMENSIONS[name].isList);
  const onePerSource = new Map(
    named.filter((name) => !listed.includes(name)).map((name) => [DIMENSIONS[name].source, name]),
  );
  const joins = [
    ...[...onePerSource.values()].map(joinValues),
    ...[...new Set([...listed.map((name) => DIMENSIONS[name].source), ...lists])].map((source) =>
      joinList(
        listed.filter((name) => DIMENSIONS[name].source === source),
        testsOn(source, entryTests),
      ),
    ),
  ];
  return {
    keys: joins.flatMap(({ keys }) => keys),
    sql: sql.join(
      joins.map((join) => join.sql),
      sql` `,
    ),
  };
}
