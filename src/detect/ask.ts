import { currentInstant } from "../model/time.ts";
import { readBreakdowns } from "../query/answers/breakdown.ts";
import { axisOf } from "../query/filter/activity-set.ts";
import { and } from "../query/filter/condition.ts";
import { type Filter, readFilter } from "../query/filter/filter.ts";
import { Reader } from "../query/run/reader.ts";
import type { DimensionName } from "../query/vocabulary/dimensions.ts";
import { DEFAULT_QUERY_LIMITS } from "../query/vocabulary/limits.ts";
import type { Figure } from "../query/vocabulary/measures.ts";
import type { Store } from "../store/store.ts";

/** A question keeps this many groups, the largest first, which bounds the memory that judging takes. */
const MOST_GROUPS = 250_000;
const LIMITS = { ...DEFAULT_QUERY_LIMITS, groups: MOST_GROUPS, filterSize: MOST_GROUPS, timeoutMs: 600_000 };

/** A reader that sees every activity. */
export function createJudgeReader(store: Store, signal?: AbortSignal): Reader {
  const rules = { now: currentInstant(), limits: LIMITS, canReadStatements: true };
  return new Reader(store, { rules, scope: and(), useRollups: true, signal });
}

export type Group<By extends DimensionName> = Record<By, string | null> & {
  count: number;
  /** These are 0 unless their figures are asked for. */
  rows: number;
  firstSeen: bigint;
  lastSeen: bigint;
};

/** A breakdown, the largest group first. */
export type Ask = <By extends DimensionName>(filter: Filter, by: By[], figures?: Figure[]) => Promise<Group<By>[]>;

export function askWith(reader: Reader): Ask {
  return async <By extends DimensionName>(filter: Filter, by: By[], figures: Figure[] = []) => {
    const [slices = []] = await readBreakdowns(reader, [readFilter(filter, reader.rules)], {
      by: by.map((dimension) => axisOf(dimension)),
      figures,
      orderBy: "COUNT",
      direction: "DESC",
      limit: MOST_GROUPS,
    });
    return slices.map(({ key, figures: { count, recordsSum, firstSeen, lastSeen } }) => {
      const group: Record<string, unknown> = {
        count: count ?? 0,
        rows: recordsSum ?? 0,
        firstSeen: BigInt(firstSeen ?? 0),
        lastSeen: BigInt(lastSeen ?? 0),
      };
      for (const { dimension, value } of key) group[dimension] = value;
      return group as Group<By>;
    });
  };
}
