import { sql } from "drizzle-orm";
import { earlier, HOUR, later, overlap, type Span } from "../../model/time.ts";
import { GRAINS, type Grain } from "../../store/tables/rollup-declarations.ts";
import { periods } from "../../store/tables/rollups.ts";
import { joinSpans } from "../../store/tables/spans.ts";
import type { Reader } from "../run/reader.ts";

export interface Periods {
  /** Whole periods that hold every activity. */
  stored: Span;
  /** Where rollups lag behind the records, in order. */
  stale: Map<Grain, Span[]>;
}

interface GrainRow {
  grain: Grain;
  first: number;
  last: number;
  stale: number[] | null;
}

export async function readPeriods(reader: Reader): Promise<Periods> {
  const rows = await reader.run<GrainRow>(
    "periods",
    sql`select grain, min(hour) as first, max(hour) as last, array_agg(hour) filter (where stored <> summarized) as stale
      from ${periods} group by grain`,
  );
  const hours = (from: number, to: number): Span => ({ from: BigInt(from) * HOUR, to: BigInt(to) * HOUR });
  const days = rows.find(({ grain }) => grain === GRAINS[0]);
  return {
    stored: days ? hours(days.first, days.last + days.grain) : hours(0, 0),
    stale: new Map(
      rows.map(({ grain, stale }) => [grain, joinSpans((stale ?? []).map((hour) => hours(hour, hour + grain)))]),
    ),
  };
}

/** One span that holds every stored activity in any of the spans. */
export function hullOf(spans: Span[], { stored }: Periods): Span {
  const from = spans.reduce((first, span) => earlier(first, span.from), stored.to);
  const to = spans.reduce((last, span) => later(last, span.to), stored.from);
  return overlap({ from, to }, stored);
}
