import { sql } from "drizzle-orm";
import { isEmpty, MINUTE, type Span } from "../../model/time.ts";
import { allOf, column, intArray, intLiteral, within } from "../../store/db/sql.ts";
import { activities } from "../../store/tables/activities.ts";
import { dictionaryTables } from "../../store/tables/dictionaries.ts";
import type { RollupKey } from "../../store/tables/rollup-declarations.ts";
import { intersect, joinSpans } from "../../store/tables/spans.ts";
import { readPeriods } from "../plan/periods.ts";
import type { Reader } from "../run/reader.ts";
import { clockOver, spansOfHours } from "../time/clock.ts";
import { dictionaryFor, hasOwnId } from "../vocabulary/dimensions.ts";
import { and, type Condition, type DimensionTest } from "./condition.ts";
import { Lookups } from "./lookups.ts";
import { clockPasses, entryPasses, hoursPassing } from "./match-sql.ts";
import { numberPredicate } from "./number-predicate.ts";
import { combine, MAX_SPANS, NEVER, type Predicate } from "./predicate.ts";
import { literalsContain, minutesThatMayHold, planSearch } from "./statement-search.ts";

/** Past this many, adding 0 to the column spares the server an estimate and an index search for each id. */
const MAX_INDEXED_IDS = 500;

/** Gives a predicate, once the lookups have run. */
type Pending = () => Predicate;

interface Preparation {
  span: Span;
  /** Where what is derived hour by hour lags behind the records. */
  stale: Span[];
  lookups: Lookups;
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

/** Over a short range the hours that pass are listed, so that only they are read, and from periods of any length. */
function clockPredicate(test: DimensionTest, span: Span, timeZone: string): Predicate {
  const clock = clockOver(span, timeZone);
  const passes = clockPasses(clock.hourOfWeek, test);
  const spans = test.matches ? undefined : spansOfHours(hoursPassing(test), span, timeZone, MAX_SPANS);
  if (!spans) return { sql: passes, needs: [{ clock }] };
  if (spans.length === 0) return NEVER;
  return {
    sql: passes,
    needs: spans.flatMap(({ from, to }) => [{ cut: from }, { cut: to }]),
    spans,
    isOnlySpans: true,
  };
}

/** Only the minutes whose blocks of literals hold the digits are read, and the hours whose blocks are stale. */
function digitsPredicate(predicate: Predicate, digits: string, { span, stale, lookups }: Preparation): Pending {
  const minutes = sql`${minutesThatMayHold(digits, span)} limit ${intLiteral(MAX_SPANS + 1)}`;
  const found = lookups.ask([digits, `${span.from}`, `${span.to}`], sql`select id from (${minutes}) as minutes`);
  return () => {
    const starts = found()?.map((minute) => BigInt(minute) * MINUTE);
    const unread = intersect([span], stale);
    if (!starts || starts.length + unread.length > MAX_SPANS) return predicate;
    const spans = joinSpans([...starts.map((from) => ({ from, to: from + MINUTE })), ...unread]);
    return spans.length === 0 ? NEVER : { ...predicate, spans };
  };
}

function literalsPredicate(search: string, preparation: Preparation): Pending {
  const { span, lookups } = preparation;
  const contain = literalsContain(search);
  const predicate: Predicate = { sql: contain.sql, needs: ["records"] };
  if (contain.shortcut === "blocks") return digitsPredicate(predicate, search, preparation);
  if (!contain.shortcut) return () => predicate;
  const example = sql`select 1 as id from ${activities} where ${within(sql`"time"`, span)} and ${contain.sql} limit 1`;
  const found = lookups.ask([search, `${span.from}`, `${span.to}`], sql`select id from (${example}) as example`);
  return () => (found()?.length === 0 ? NEVER : predicate);
}

function prepare(condition: Condition, preparation: Preparation): Pending {
  const { span, lookups } = preparation;
  switch (condition.kind) {
    case "and":
    case "or": {
      const parts = condition.of.map((inner) => prepare(inner, preparation));
      return () =>
        combine(
          condition.kind,
          parts.map((part) => part()),
        );
    }
    case "not": {
      const part = prepare(condition.of, preparation);
      return () => {
        const inner = part();
        return { sql: sql`(${inner.sql} is not true)`, needs: inner.needs, isNegation: inner !== NEVER };
      };
    }
    case "entry":
      return entryPredicate(condition.tests, lookups);
    case "clock":
      return () => clockPredicate(condition.test, span, condition.timeZone);
    case "time":
      return () => ({
        sql: within(sql`a."time"`, condition.span),
        needs: [{ cut: condition.span.from }, { cut: condition.span.to }],
        spans: isEmpty(condition.span) ? [] : [condition.span],
        isOnlySpans: true,
      });
    case "number":
      return numberPredicate(condition.column, condition.test, span, lookups);
    case "literals":
      return literalsPredicate(condition.search, preparation);
    case "statement": {
      const { candidates, exact } = planSearch(condition.test);
      const part = prepare(candidates, preparation);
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
  const { scope, useRollups } = reader.options;
  const stale = useRollups ? ((await reader.once(readPeriods)).stale.get(1) ?? []) : [span];
  const pending = conditions.map((condition) => prepare(and(scope, condition), { span, stale, lookups }));
  await lookups.run(reader);
  return pending.map((predicate) => predicate());
}
