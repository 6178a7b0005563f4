import { type SQL, sql } from "drizzle-orm";
import { earlier, later, type Span } from "../../model/time.ts";
import { allOf, column, commas, intLiteral, unionAll } from "../../store/db/sql.ts";
import type { PackedRecord } from "../../store/packing/unpack-record.ts";
import { activities, type NumberColumn } from "../../store/tables/activities.ts";
import { binOf } from "../../store/tables/histogram.ts";
import { partitionOf } from "../../store/tables/partitions.ts";
import { timeWithin } from "../../store/tables/spans.ts";
import { type ActivitySet, commonFilter, spanOf } from "../filter/activity-set.ts";
import { compile } from "../filter/compile.ts";
import { NEVER, spansToRead } from "../filter/predicate.ts";
import { activeSpans } from "../plan/active-spans.ts";
import { hullOf, readPeriods } from "../plan/periods.ts";
import type { Reader } from "../run/reader.ts";
import { type Direction, type Position, reversed, type Window } from "./page.ts";
import { withRecords } from "./stored-activity.ts";

export interface RecordOrder {
  /** Null for time. Positions are [time, key, number]. */
  number: NumberColumn | null;
  direction: Direction;
}

export interface RecordOptions {
  /** A further condition on the records. */
  where?: SQL;
  /** Whether the rows at the window's two positions are read too. */
  isInclusive?: boolean;
}

/** A part of a list that one index keeps in order. */
interface Segment {
  where: SQL;
  order: SQL[];
  /** The values of `order` at a position, or on which side of the segment that position lies. */
  valuesAt(position: Position): SQL[] | "earlier" | "later";
}

const BY_TIME = [sql`a."time"`, sql`a.key`];
const timeAndKey = ([time, key]: Position): SQL[] => [intLiteral(BigInt(time as string)), sql.raw(`'${key}'::uuid`)];
const byTime = (where: SQL): Segment => ({ where, order: BY_TIME, valuesAt: timeAndKey });

/**
 * In the order read. To sort the records that pass a rare filter the server reads them all,
 * so the nearest partition is tried alone first.
 */
function segmentsByTime({ from, to }: Span, start: Position | null, readDirection: Direction): Segment[] {
  const at = start && BigInt(start[0] as string);
  const nearest = readDirection === "ASC" ? later(from, at ?? from) : earlier(to - 1n, at ?? to);
  const cut = partitionOf(nearest)[readDirection === "ASC" ? "to" : "from"];
  if (cut <= from || cut >= to) return [byTime(sql`true`)];
  const segments = [byTime(sql`a."time" < ${intLiteral(cut)}`), byTime(sql`a."time" >= ${intLiteral(cut)}`)];
  return readDirection === "ASC" ? segments : segments.reverse();
}

/** In the order read. Activities without the number come last in either direction, which no single index gives. */
function segmentsByNumber(number: NumberColumn, isBackward: boolean): Segment[] {
  const value = sql`a.${column(number)}`;
  const segments: Segment[] = [
    {
      where: sql`${binOf(value)} is not null`,
      order: [binOf(value), value, ...BY_TIME],
      valuesAt: (position) => {
        if (position[2] === null) return "later";
        const given = sql`${intLiteral(position[2] as number)}::float8`;
        return [binOf(given), given, ...timeAndKey(position)];
      },
    },
    {
      where: sql`${binOf(value)} is null`,
      order: BY_TIME,
      valuesAt: (position) => (position[2] === null ? timeAndKey(position) : "earlier"),
    },
  ];
  return isBackward ? segments.reverse() : segments;
}

function cursorBoundSql(
  segment: Segment,
  position: Position | null,
  side: "earlier" | "later",
  direction: Direction,
  isInclusive: boolean,
): SQL {
  const values = position ? segment.valuesAt(position) : side;
  if (typeof values === "string") return values === side ? sql`true` : sql`false`;
  const operator = (direction === "ASC") === (side === "earlier") ? ">" : "<";
  // The first comparison is implied by the second, but only it prunes partitions.
  return sql`${segment.order[0]} ${sql.raw(operator)}= ${values[0]}
    and (${commas(segment.order)}) ${sql.raw(operator + (isInclusive ? "=" : ""))} (${commas(values)})`;
}

/** The records in the window of each of several sets of one shape, in the order read. */
export async function readRecords(
  reader: Reader,
  sets: ActivitySet[],
  { number, direction }: RecordOrder,
  window: Window,
  { where = sql`true`, isInclusive = false }: RecordOptions = {},
): Promise<PackedRecord[][]> {
  const storedSpan = hullOf(sets.map(spanOf), await reader.once(readPeriods));
  const predicates = await compile(
    reader,
    sets.map((set) => commonFilter([set]).condition),
    storedSpan,
  );
  const readDirection = window.isBackward ? reversed(direction) : direction;
  const segments = number
    ? segmentsByNumber(number, window.isBackward)
    : sets.length === 1 // several may each start in another partition
      ? segmentsByTime(storedSpan, window.isBackward ? window.before : window.after, readDirection)
      : [byTime(sql`true`)];
  const lists: PackedRecord[][] = sets.map(() => []);
  const spansOfSets = sets.map((set, index) => spansToRead(predicates[index] ?? NEVER, [spanOf(set)]));
  // For each of many sets it would cost a statement.
  if (sets.length === 1) spansOfSets[0] = await activeSpans(reader, predicates[0] ?? NEVER, spansOfSets[0] ?? [], true);

  for (const segment of segments) {
    const order = commas(segment.order.map((value) => sql`${value} ${sql.raw(readDirection)}`));
    const bounds = [
      cursorBoundSql(segment, window.after, "earlier", direction, isInclusive),
      cursorBoundSql(segment, window.before, "later", direction, isInclusive),
    ];
    // One subquery a set, because Citus refuses LATERAL with LIMIT.
    const selects = spansOfSets.flatMap((spans, index) => {
      const [predicate = NEVER, wanted] = [predicates[index], window.take - (lists[index]?.length ?? 0)];
      if (spans.length === 0 || wanted === 0) return [];
      const conditions = allOf([timeWithin(spans), predicate.sql, where, segment.where, ...bounds]);
      return sql`select ${intLiteral(index)} as "set", * from ${activities} as a where ${conditions} order by ${order} limit ${intLiteral(wanted)}`;
    });
    if (selects.length === 0) continue;
    const rows = await reader.run<PackedRecord & { set: number }>(
      "activities",
      sql`${withRecords(unionAll(selects))} order by ${order}`,
      ["records"],
    );
    for (const row of rows) lists[row.set]?.push(row);
  }
  return lists;
}
