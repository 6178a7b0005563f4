// Tests of one value, as SQL. A missing value passes none of them.

import { type SQL, sql } from "drizzle-orm";
import { allOf, column, intArray, textArray } from "../../store/db/sql.ts";
import { digestOfEntries } from "../../store/packing/digest.ts";
import { columnsOf, type DictionaryName } from "../../store/tables/dictionary-declarations.ts";
import { clockValue, clockValues } from "../time/clock.ts";
import { DIMENSIONS } from "../vocabulary/dimensions.ts";
import type { DimensionTest, NumberTest, TextTest } from "./condition.ts";
import { fold, otherCasesOf, patternInAnyCase } from "./letter-case.ts";

/** The server folds ASCII letters by itself, and is told how to fold the other letters that the search has. */
function foldBoth(value: SQL, search: string): [value: SQL, search: SQL] {
  const letters = [...search].map(fold);
  // Lowering copies every value, which a search without ASCII letters can do without.
  const lowered = /[a-z]/i.test(search) ? sql`lower(${value} collate "C")` : sql`(${value} collate "C")`;
  const pairs = [...new Set(letters)].flatMap((folded) => otherCasesOf(folded).map((other) => [other, folded]));
  const [from, to] = [pairs.map(([other]) => other).join(""), pairs.map(([, folded]) => folded).join("")];
  return [from ? sql`translate(${lowered}, ${from}, ${to})` : lowered, sql`${letters.join("")}::text`];
}

export function textPasses(value: SQL, test: TextTest): SQL {
  const parts = [sql`${value} is not null`];
  if (test.in) parts.push(sql`${value} = any(${textArray(test.in)})`);
  if (test.contains) parts.push(sql`strpos(${sql.join(foldBoth(value, test.contains), sql`, `)}) > 0`);
  if (test.startsWith) parts.push(sql`starts_with(${sql.join(foldBoth(value, test.startsWith), sql`, `)})`);
  if (test.endsWith) {
    const [folded, suffix] = foldBoth(value, test.endsWith);
    parts.push(sql`right(${folded}, length(${suffix})) = ${suffix}`);
  }
  if (test.matches) parts.push(sql`(${value} collate "C") ~* ${patternInAnyCase(test.matches)}::text`);
  if (test.networks) parts.push(sql`${value}::inet <<= any(${textArray(test.networks)}::inet[])`);
  return allOf(parts);
}

export function entryPasses(dictionary: DictionaryName, tests: DimensionTest[]): SQL {
  const parts = tests.map((test) => textPasses(column(test.dimension), test));
  // Long text cannot be indexed. Where an id stands for one value alone, the index of digests finds it instead.
  const [test] = tests;
  const listed = test && columnsOf(dictionary).length === 1 && !DIMENSIONS[test.dimension].isList && test.in;
  if (listed)
    parts.push(
      sql`entry = 0 and digest = any(${textArray(listed.map((value) => digestOfEntries([[value]])))}::uuid[])`,
    );
  return allOf(parts);
}

/** The hours of the week that meet every operator but `matches`, which only the server can test. */
export function hoursPassing(test: DimensionTest): number[] {
  const { dimension, contains = "", startsWith = "", endsWith = "" } = test;
  const passes = (value: string): boolean =>
    (test.in?.includes(value) ?? true) &&
    value.includes(contains) &&
    value.startsWith(startsWith) &&
    value.endsWith(endsWith);
  return clockValues(dimension).flatMap((value, hour) => (passes(value) ? hour : []));
}

export function clockPasses(hourOfWeek: SQL, test: DimensionTest): SQL {
  const { dimension, matches } = test;
  const isListed = sql`${hourOfWeek} = any(${intArray(hoursPassing(test))})`;
  return allOf(matches ? [isListed, textPasses(clockValue(dimension, hourOfWeek), { matches })] : [isListed]);
}

const OPERATORS = { eq: "=", gt: ">", gte: ">=", lt: "<", lte: "<=" };

/** It is null for a missing number. */
export function numberPasses(value: SQL, test: NumberTest): SQL {
  return allOf(
    Object.entries(OPERATORS).flatMap(([name, operator]) => {
      const bound = test[name as keyof NumberTest] ?? null;
      return bound === null ? [] : sql`${value} ${sql.raw(operator)} ${bound}::float8`;
    }),
  );
}
