// Which values a dimension has, as far as the caller may see.
import { type SQL, sql } from "drizzle-orm";
import { column, intLiteral } from "../../store/db/sql.ts";
import { dictionaryTables } from "../../store/tables/dictionaries.ts";
import { axisOf, EVERYTHING } from "../filter/activity-set.ts";
import { readFilter, storedForm } from "../filter/filter.ts";
import { entryPasses, textPasses } from "../filter/match-sql.ts";
import { aggregate } from "../plan/aggregate.ts";
import { readActivityPages } from "../records/activity-pages.ts";
import type { Reader } from "../run/reader.ts";
import { clockValues } from "../time/clock.ts";
import { DIMENSIONS, type DimensionName, dictionaryFor } from "../vocabulary/dimensions.ts";

const MAX_CANDIDATES = 200;

/** Dictionaries hold the values of all activities, so only a caller without a token's filter may read them directly. */
const seesEverything = ({ options: { scope } }: Reader): boolean => scope.kind === "and" && scope.of.length === 0;

function dictionaryValues(dimension: DimensionName, among?: string[]): SQL {
  const dictionary = dictionaryFor([dimension]);
  const entries = sql`select ${column(dimension)} as value from ${dictionaryTables[dictionary]}
    where ${entryPasses(dictionary, [{ dimension, in: among }])}`;
  return among?.length === 1 ? sql`${entries} limit 1` : sql`select distinct value from (${entries}) as entries`;
}

/** Those of a filter's values that one quick look does not find. `isValueUsed` settles each of them. */
export async function unconfirmedValues(reader: Reader, dimension: DimensionName, given: string[]): Promise<string[]> {
  const wanted = given.map((value) => storedForm(dimension, value));
  let found: string[] = [];
  if (DIMENSIONS[dimension].source === "clock") found = clockValues(dimension);
  else if (seesEverything(reader))
    found = (await reader.run<{ value: string }>("values", dictionaryValues(dimension, wanted))).map(
      ({ value }) => value,
    );
  const confirmed = new Set(found);
  return given.filter((_, index) => !confirmed.has(wanted[index] as string));
}

/** Whether a filter for this one value finds an activity, at any time. */
export async function isValueUsed(reader: Reader, dimension: DimensionName, value: string): Promise<boolean> {
  if (DIMENSIONS[dimension].source === "clock") return clockValues(dimension).includes(storedForm(dimension, value));
  const set = readFilter({ [dimension]: { eq: value } }, reader.rules);
  const [page] = await readActivityPages(reader, [set], { number: null, direction: "DESC" }, { first: 0 });
  return page?.pageInfo.hasNextPage ?? false;
}

async function visibleValues(reader: Reader, dimension: DimensionName): Promise<SQL> {
  if (seesEverything(reader)) return dictionaryValues(dimension);
  const groups = await aggregate(reader, [EVERYTHING], [axisOf(dimension)], []);
  return sql`select key0 as value from (${groups.sql}) as groups where key0 <> ''`;
}

/**
 * The values that are most likely to be near this one. Two typing errors leave at least one third of a text intact,
 * so those come first that hold the most of its thirds.
 */
export async function readSimilarValues(reader: Reader, dimension: DimensionName, given: string): Promise<string[]> {
  if (DIMENSIONS[dimension].source === "clock") return [...new Set(clockValues(dimension))];
  const characters = [...storedForm(dimension, given)];
  const shared = [0, 1, 2].map((third) => {
    const part = characters.slice((characters.length * third) / 3, (characters.length * (third + 1)) / 3);
    return sql`${textPasses(sql`value`, { contains: part.join("") })}::int`;
  });
  const statement = sql`select value from (${await visibleValues(reader, dimension)}) as visible
    order by ${sql.join(shared, sql` + `)} desc, abs(length(value) - ${intLiteral(characters.length)}), value
    limit ${intLiteral(MAX_CANDIDATES)}`;
  return (await reader.run<{ value: string }>("values", statement)).map(({ value }) => value);
}
