import { type SQL, sql } from "drizzle-orm";
import { isEmpty, type Span } from "../../model/time.ts";
import { allOf, anyOf } from "../../store/db/sql.ts";
import type { NumberColumn } from "../../store/tables/activities.ts";
import type { RollupKey } from "../../store/tables/rollup-declarations.ts";
import { intersect, joinSpans } from "../../store/tables/spans.ts";
import type { Clock } from "../time/clock.ts";

/** What a source must have for some SQL to run on it. */
export type Need = { key: RollupKey } | { cut: bigint } | { clock: Clock } | "records";

/** A condition as SQL over a row `a`, which is a record or a row of a rollup that meets the needs. Null fails. */
export interface Predicate {
  sql: SQL;
  needs: Need[];
  /** Where it is known, no activity outside these passes. They are in order, without overlaps. */
  spans?: Span[] | undefined;
  /** Every activity in its spans passes. */
  isOnlySpans?: boolean;
  /** Of an "and": the predicates that must all hold. */
  conjuncts?: Predicate[] | undefined;
  isNegation?: boolean;
  /** Of a test that most values of a number pass: what an index finds the others by. */
  rareFailures?: { number: NumberColumn; sql: SQL };
}

export const conjunctsOf = (predicate: Predicate): Predicate[] => predicate.conjuncts ?? [predicate];

export const NEVER: Predicate = { sql: sql`false`, needs: [] };

/** The parts of the spans in which an activity can pass. */
export function spansToRead(predicate: Predicate, wanted: Span[]): Span[] {
  const spans = predicate === NEVER ? [] : joinSpans(wanted.filter((span) => !isEmpty(span)));
  return predicate.spans ? intersect(spans, predicate.spans) : spans;
}

/** The server takes longer to plan more ranges than they save. */
export const MAX_SPANS = 100;

export function combine(kind: "and" | "or", parts: Predicate[]): Predicate {
  const live = parts.filter((part) => part !== NEVER);
  if (kind === "and" ? live.length < parts.length : live.length === 0) return NEVER;
  if (live.length === 1) return live[0] as Predicate;
  return {
    sql: (kind === "and" ? allOf : anyOf)(live.map((part) => part.sql)),
    needs: live.flatMap(({ needs }) => needs),
    spans: combineSpans(kind, live),
    conjuncts: kind === "and" ? live.flatMap(conjunctsOf) : undefined,
  };
}

function combineSpans(kind: "and" | "or", parts: Predicate[]): Span[] | undefined {
  const known = parts.flatMap(({ spans }) => (spans ? [spans] : []));
  if (kind === "and") return known.length > 0 ? known.reduce(intersect) : undefined;
  const joined = joinSpans(known.flat());
  return known.length === parts.length && joined.length <= MAX_SPANS ? joined : undefined;
}
