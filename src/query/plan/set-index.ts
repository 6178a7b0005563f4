import { type SQL, sql } from "drizzle-orm";
import { isEmpty } from "../../model/time.ts";
import { allOf, commas, intArray, textArray } from "../../store/db/sql.ts";
import { type ActivitySet, spanOf } from "../filter/activity-set.ts";

/** Tells which of several sets of one shape a row of a scan belongs to. */
export interface SetIndex {
  /** The ends of all the sets' ranges. Between two neighbours lies a cell, which each set holds whole or not at all. */
  cuts: bigint[];
  /** For the scan to group by. */
  timeKeys: Record<string, SQL>;
  join: SQL;
  /** The set's position in the list. */
  position: SQL;
}

/** `pinned` has the SQL for the value of each of the sets' pins. */
export function indexSets(sets: ActivitySet[], pinned: SQL[]): SetIndex {
  const spans = sets.map(spanOf);
  const ends = new Set(spans.flatMap((span) => (isEmpty(span) ? [] : [span.from, span.to])));
  const cuts = [...ends].sort((a, b) => Number(a - b));
  // A single set's pins and range are all in the scan's filter.
  if (sets.length === 1) return { cuts, timeKeys: {}, join: sql``, position: sql`0::int` };

  const cellFrom = new Map(cuts.map((cut, index) => [cut, index + 1]));
  const [positions, cells]: [number[], number[]] = [[], []];
  for (const [position, span] of spans.entries()) {
    if (isEmpty(span)) continue;
    for (let cell = cellFrom.get(span.from) ?? 0; cell < (cellFrom.get(span.to) ?? 0); cell++) {
      positions.push(position);
      cells.push(cell);
    }
  }
  const hasCells = cuts.length > 2;
  const names = pinned.map((_, pin) => sql.raw(`pin${pin}`));
  const values = pinned.map((_, pin) => textArray(positions.map((position) => sets[position]?.pins[pin]?.value ?? "")));
  const matches = pinned.map((value, pin) => sql`${value} = sets.${names[pin]}`);
  return {
    cuts,
    timeKeys: hasCells ? { cell: sql`width_bucket("time", ${intArray(cuts, "bigint")})` } : {},
    join: sql`join unnest(${commas([intArray(positions), intArray(cells), ...values])}) as sets(${commas([sql`position, cell`, ...names])})
      on ${allOf(hasCells ? [sql`f.cell = sets.cell`, ...matches] : matches)}`,
    position: sql`sets.position`,
  };
}
