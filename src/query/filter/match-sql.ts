// Tests of one value, as SQL. A missing value passes none of them.
import { type SQL, sql } from "drizzle-orm";
import { allOf, column, textArray } from "../../store/db/sql.ts";
import { columnsOf, type DictionaryName } from "../../store/packing/dictionaries.ts";
import { digestOfEntries } from "../../store/packing/digest.ts";
import type { DimensionTest, NumberTest, TextTest } from "./condition.ts";

const isOneCharacter = (text: string): boolean => [...text].length === 1;

function fold(character: string): string {
  const candidates = [character.toUpperCase().toLowerCase(), character.toLowerCase()];
  const isAscii = (text: string): boolean => text < "\x80";
  return candidates.find((folded) => isOneCharacter(folded) && isAscii(folded) === isAscii(character)) ?? character;
}

let foldedLetters: [letter: string, folded: string][] | undefined;

/** Every letter outside ASCII that folding changes. */
function foldings(): [letter: string, folded: string][] {
  foldedLetters ??= Array.from({ length: 0x1f000 - 0x80 }, (_, index) => String.fromCodePoint(0x80 + index))
    .map((letter): [string, string] => [letter, fold(letter)])
    .filter(([letter, folded]) => letter !== folded);
  return foldedLetters;
}

/** The server's own folding depends on its locale, so it folds ASCII, and is told about the search's other letters. */
function foldBoth(value: SQL, search: string): [value: SQL, search: SQL] {
  const letters = [...search].map(fold);
  const lowered = sql`lower(${value} collate "C")`;
  const others = /[^\0-\x7f]/.test(search) ? foldings().filter(([, folded]) => letters.includes(folded)) : [];
  const [from, to] = [others.map(([letter]) => letter).join(""), others.map(([, folded]) => folded).join("")];
  return [from ? sql`translate(${lowered}, ${from}, ${to})` : lowered, sql`${letters.join("")}::text`];
}

export function textPasses(value: SQL, test: TextTest): SQL {
  const parts = [sql`${value} is not null`];
  if (test.in) parts.push(sql`${value} = any(${textArray(test.in)})`);
  if (test.contains) parts.push(sql`strpos(${sql.join(foldBoth(value, test.contains), sql`, `)}) > 0`);
  if (test.startsWith) parts.push(sql`starts_with(${sql.join(foldBoth(value, test.startsWith), sql`, `)})`);
  if (test.networks) parts.push(sql`${value}::inet <<= any(${textArray(test.networks)}::inet[])`);
  return allOf(parts);
}

export function entryPasses(dictionary: DictionaryName, tests: DimensionTest[]): SQL {
  const parts = tests.map((test) => textPasses(column(test.dimension), test));
  // Text of any length cannot be indexed, but where the value is the whole entry, its digest is.
  const listed = columnsOf(dictionary).length === 1 && tests[0]?.in;
  if (listed)
    parts.push(
      sql`entry = 0 and digest = any(${textArray(listed.map((value) => digestOfEntries([[value]])))}::uuid[])`,
    );
  return allOf(parts);
}

const OPERATORS = { eq: "=", gt: ">", gte: ">=", lt: "<", lte: "<=" };

export function numberPasses(value: SQL, test: NumberTest): SQL {
  return allOf(
    Object.entries(OPERATORS).flatMap(([name, operator]) => {
      const bound = test[name as keyof NumberTest] ?? null;
      return bound === null ? [] : sql`(${value} is not null and ${value} ${sql.raw(operator)} ${bound}::float8)`;
    }),
  );
}
