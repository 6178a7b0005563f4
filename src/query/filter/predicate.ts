import { type SQL, sql } from "drizzle-orm";
import type { Span } from "../../model/time.ts";
import { allOf, anyOf, column, intArray, intLiteral, within } from "../../store/db/sql.ts";
import { activities, type NumberColumn } from "../../store/tables/activities.ts";
import { dictionaryTables } from "../../store/tables/dictionaries.ts";
import { binOf } from "../../store/tables/histogram.ts";
import type { RollupKey } from "../../store/tables/rollup-declarations.ts";
import type { Reader } from "../run/reader.ts";
import { type Clock, clockOver } from "../time/clock.ts";
import { dictionaryFor, hasOwnId } from "../vocabulary/dimensions.ts";
import { scaleOf } from "../vocabulary/measures.ts";
import { and, type Condition, type DimensionTest, type NumberTest } from "./condition.ts";
import { Lookups } from "./lookups.ts";
import { clockPasses, entryPasses, numberPasses } from "./match-sql.ts";
import { literalsContain, planSearch } from "./statement-search.ts";

/** What a source must have for some SQL to run on it. */
export type Need = { key: RollupKey } | { cut: bigint } | { clock: Clock } | "records";

/** A condition as SQL over a row `a`, which is a record or a row of a rollup that meets the needs. */
export interface Predicate {
  sql: SQL;
  needs: Need[];
}

export const NEVER: Predicate = { sql: sql`false`, needs: [] };

/** Past this many, adding 0 to the column spares the server an estimate and an index search for each id. */
const MAX_INDEXED_IDS = 500;
const ROUNDING_MARGIN = 1e-9;

/** Gives a predicate, once the lookups have run. */
type Pending = () => Predicate;

function combine(kind: "and" | "or", parts: Predicate[]): Predicate {
  const live = parts.filter((part) => part !== NEVER);
  if (kind === "and" ? live.length < parts.length : live.length === 0) return NEVER;
  return {
    sql: (kind === "and" ? allOf : anyOf)(live.map((part) => part.sql)),
    needs: live.flatMap(({ needs }) => needs),
  };
}

function entryPredicate(tests: DimensionTest[], lookups: Lookups): Pending {
  const dictionary = dictionaryFor(tests.map(({ dimension }) => dimension));
  const key: RollupKey = `${dictionary}Id`;
  // Where an id stands for one value, every id but 0 has a value.
  const asksOnlyForValue = tests.every(({ dimension: _, ...test }) =>
    Object.values(test).every((each) => each === undefined),
  );
  if (asksOnlyForValue && tests.every(({ dimension }) => hasOwnId(dimension)))
    return () => ({ sql: sql`(a.${column(key)} <> 0)`, needs: [{ key }] });

  const query = sql`select id from ${dictionaryTables[dictionary]} where ${entryPasses(dictionary, tests)}`;
  const found = lookups.ask(tests, query);
  return () => {
    const ids = found();
    if (ids?.length === 0) return NEVER;
    const id = sql`a.${column(key)} ${sql.raw(ids && ids.length <= MAX_INDEXED_IDS ? "" : "+ 0")}`;
    const isIn = ids ? sql`${id} = any(${intArray(ids)})` : sql`${id} in (${query})`;
    // The test for 0 is implied, but lets the server use an index that leaves out the activities with none.
    const hasPartialIndex = dictionary === "violation" || dictionary === "contextUser";
    return { sql: allOf(hasPartialIndex ? [isIn, sql`a.${column(key)} <> 0`] : [isIn]), needs: [{ key }] };
  };
}

function clockPredicate(test: DimensionTest, clock: Clock): Predicate {
  return { sql: clockPasses(clock.hourOfWeek, test), needs: [{ clock }] };
}

/** Bounds on the bin follow from the test, and let the server find large numbers through the index of bins. */
function numberPredicate(number: NumberColumn, test: NumberTest): Predicate {
  const value = sql`a.${column(number)}`;
  const scale = scaleOf(number);
  const parts = [numberPasses(sql`${value} / ${intLiteral(scale)}`, test)];
  const [lowest, highest] = [test.eq ?? test.gte ?? test.gt ?? 0, test.eq ?? test.lte ?? test.lt ?? Infinity];
  // A bin is slow to compute, so a test that most activities pass goes without. The margin covers rounding.
  if (lowest > 0) {
    const binOfBound = (bound: number): SQL => binOf(sql`${Math.min(bound * scale, Number.MAX_VALUE)}::float8`);
    parts.push(sql`${binOf(value)} >= ${binOfBound(lowest * (1 - ROUNDING_MARGIN))}`);
    if (highest >= lowest && highest < Infinity)
      parts.push(sql`${binOf(value)} <= ${binOfBound(highest * (1 + ROUNDING_MARGIN))}`);
  }
  return { sql: allOf(parts), needs: ["records"] };
}

function literalsPredicate(search: string, span: Span, lookups: Lookups): Pending {
  const contain = literalsContain(search);
  const predicate: Predicate = { sql: contain.sql, needs: ["records"] };
  if (!contain.isIndexed) return () => predicate;
  const example = sql`select 1 as id from ${activities} where ${within(sql`"time"`, span)} and ${contain.sql} limit 1`;
  const found = lookups.ask([search, `${span.from}`, `${span.to}`], sql`select id from (${example}) as example`);
  return () => (found()?.length === 0 ? NEVER : predicate);
}

function prepare(condition: Condition, span: Span, lookups: Lookups): Pending {
  switch (condition.kind) {
    case "and":
    case "or": {
      const parts = condition.of.map((inner) => prepare(inner, span, lookups));
      return () =>
        combine(
          condition.kind,
          parts.map((part) => part()),
        );
    }
    case "not": {
      const part = prepare(condition.of, span, lookups);
      return () => {
        const inner = part();
        return { sql: sql`(not ${inner.sql})`, needs: inner.needs };
      };
    }
    case "entry":
      return entryPredicate(condition.tests, lookups);
    case "clock":
      return () => clockPredicate(condition.test, clockOver(span, condition.timeZone));
    case "time":
      return () => ({
        sql: within(sql`a."time"`, condition.span),
        needs: [{ cut: condition.span.from }, { cut: condition.span.to }],
      });
    case "number":
      return () => numberPredicate(condition.column, condition.test);
    case "literals":
      return literalsPredicate(condition.search, span, lookups);
    case "statement": {
      const { candidates, exact } = planSearch(condition.test);
      const part = prepare(candidates, span, lookups);
      return () => (exact ? combine("and", [part(), { sql: exact, needs: ["records"] }]) : part());
    }
  }
}

/**
 * Turns conditions into SQL that holds for activities within `span`. Every read of activities or
 * rollups gets its WHERE here, so this is the one place that applies the caller's scope.
 */
export async function compile(reader: Reader, conditions: Condition[], span: Span): Promise<Predicate[]> {
  const lookups = new Lookups();
  const pending = conditions.map((condition) => prepare(and(reader.options.scope, condition), span, lookups));
  await lookups.run(reader);
  return pending.map((predicate) => predicate());
}
