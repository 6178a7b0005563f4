// The one place that chooses between rollups and records.
import { ceilTo, floorTo, HOUR, isEmpty, overlap, type Span } from "../../model/time.ts";
import type { NumberColumn } from "../../store/tables/activities.ts";
import { type Grain, holds, ROLLUPS, type Rollup } from "../../store/tables/rollup-declarations.ts";
import { joinSpans, subtract } from "../../store/tables/spans.ts";
import type { TotalName } from "../../store/tables/totals.ts";
import type { Need } from "../filter/predicate.ts";
import type { Periods } from "./periods.ts";

/** What a rollup's periods of one length answer. */
export interface Piece {
  rollup: Rollup;
  grain: Grain;
  spans: Span[];
}

export interface Plan {
  summarized: Piece[];
  /** What is left for the records: edges, and periods whose rollups are stale. */
  rest: Span[];
  /** Where rollups answer only for the activities without a context user, and the records for the others. */
  withContextUser: Span[];
  /** Where rollups count every activity that has this number, and the records then those to take away. */
  subtracted?: { number: NumberColumn; spans: Span[] };
}

/** A plan with more spans than this takes longer to prepare than the records take to read. */
const MAX_SPANS = 2000;

/** Splits the spans at these instants. A period that holds one cannot be used, as its records lie on both sides. */
function cutAt(spans: Span[], cuts: bigint[]): Span[] {
  return subtract(
    spans,
    cuts.toSorted((a, b) => Number(a - b)).map((cut) => ({ from: cut, to: cut })),
  );
}

function usableGrains(rollup: Rollup, needs: Need[]): readonly Grain[] {
  const clocks = needs.flatMap((need) => (typeof need === "object" && "clock" in need ? need.clock : []));
  if (clocks.length === 0) return rollup.grains;
  return rollup.grains.filter((grain) => grain === 1 && clocks.every((clock) => clock.followsUtcHours));
}

/** Takes the longest periods of the smallest rollup that has what is needed, then ever shorter ones. */
export function plan(wanted: Span[], needs: Need[], totals: TotalName[], periods: Periods): Plan {
  const spans = joinSpans(wanted.map((span) => overlap(span, periods.stored)).filter((span) => !isEmpty(span)));
  const keys = needs
    .flatMap((need) => (typeof need === "object" && "key" in need ? need.key : []))
    .map((key) => (key === "contextUserId" ? "hasContextUser" : key));
  const rollups = needs.includes("records") ? [] : ROLLUPS.filter((rollup) => holds(rollup, keys, totals));

  const summarized: Piece[] = [];
  let rest = cutAt(
    spans,
    needs.flatMap((need) => (typeof need === "object" && "cut" in need ? need.cut : [])),
  );
  let shortest = Number.POSITIVE_INFINITY;
  for (const rollup of rollups) {
    for (const grain of usableGrains(rollup, needs)) {
      if (grain >= shortest) continue;
      shortest = grain;
      const length = BigInt(grain) * HOUR;
      const whole = rest.map(({ from, to }) => ({ from: ceilTo(from, length), to: floorTo(to, length) }));
      const current = subtract(
        whole.filter((span) => !isEmpty(span)),
        periods.stale.get(grain) ?? [],
      );
      if (current.length > 0) summarized.push({ rollup, grain, spans: joinSpans(current) });
      rest = subtract(rest, current);
    }
  }
  rest = joinSpans(rest);
  const count = summarized.reduce((sum, piece) => sum + piece.spans.length, rest.length);
  if (count > MAX_SPANS) return { summarized: [], rest: spans, withContextUser: [] };
  return { summarized, rest, withContextUser: keys.includes("hasContextUser") ? subtract(spans, rest) : [] };
}

/** For a count of the activities that pass a test on a number, where few fail it. `needs` are those of all else. */
export function planSubtraction(
  wanted: Span[],
  needs: Need[],
  number: NumberColumn,
  periods: Periods,
): Plan | undefined {
  const others = plan(wanted, needs, [`${number}Count`], periods);
  if (others.summarized.length === 0 || others.withContextUser.length > 0) return undefined;
  return { ...others, subtracted: { number, spans: joinSpans(others.summarized.flatMap(({ spans }) => spans)) } };
}
