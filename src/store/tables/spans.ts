import { type SQL, sql } from "drizzle-orm";
import { HOUR, type Span } from "../../model/time.ts";
import { anyOf, intLiteral, within } from "../db/sql.ts";
import type { Grain } from "./rollup-declarations.ts";

/** Joins spans that touch or overlap. */
export function joinSpans(spans: Span[]): Span[] {
  const joined: Span[] = [];
  for (const { from, to } of spans.toSorted((a, b) => Number(a.from - b.from))) {
    const last = joined.at(-1);
    if (!last || from > last.to) joined.push({ from, to });
    else if (to > last.to) last.to = to;
  }
  return joined;
}

/** The rows of a rollup, or of the periods table, that make up the spans. */
export function periodsWithin(grain: Grain, spans: Span[]): SQL {
  const hours = spans.map(({ from, to }) => within(sql`hour`, { from: from / HOUR, to: to / HOUR }));
  return sql`(grain = ${intLiteral(grain)} and ${anyOf(hours)})`;
}

/** The parts of the spans that are outside the holes. Both lists are in order, without overlaps. */
export function subtract(spans: Span[], holes: Span[]): Span[] {
  const left: Span[] = [];
  let next = 0;
  for (let { from, to } of spans) {
    for (let hole = holes[next]; hole && hole.from < to; hole = holes[++next]) {
      if (hole.from > from) left.push({ from, to: hole.from });
      if (hole.to > from) from = hole.to;
      if (hole.to > to) break;
    }
    if (from < to) left.push({ from, to });
  }
  return left;
}

/** Both lists are in order, without overlaps. */
export const intersect = (spans: Span[], others: Span[]): Span[] => subtract(spans, subtract(spans, others));

/** The records in the spans. */
export const timeWithin = (spans: Span[]): SQL => anyOf(spans.map((span) => within(sql`"time"`, span)));
