import { ApiError } from "../../model/errors.ts";
import { isEmpty, type Span } from "../../model/time.ts";
import { type ActivitySet, type Axis, narrow } from "../filter/activity-set.ts";
import type { Reader } from "../run/reader.ts";
import { bucketsOver, type Interval, roundInterval } from "../time/calendar.ts";
import type { Figure, MeasureName } from "../vocabulary/measures.ts";
import { readBreakdowns, type Slice } from "./breakdown.ts";
import { readStats } from "./stats.ts";

export interface TimeseriesOptions {
  interval: Interval | null;
  timeZone: string;
  by: Axis[];
  figures: Figure[];
  orderBy: MeasureName;
  limit: number | null;
}

/** A missing end is that of the matching activities. Without any there is no range. */
async function readRanges(reader: Reader, sets: ActivitySet[]): Promise<(Span | null)[]> {
  const isOpen = sets.some(({ from, to }) => from === null || to === null);
  const seen = await readStats(reader, sets, isOpen ? ["firstSeen", "lastSeen"] : []);
  return sets.map((set, index) => {
    const { firstSeen, lastSeen } = seen[index] ?? {};
    const from = set.from ?? (firstSeen ? BigInt(firstSeen) : null);
    const to = set.to ?? (lastSeen ? BigInt(lastSeen) + 1n : null);
    return from === null || to === null || isEmpty({ from, to }) ? null : { from, to };
  });
}

function readSeries(
  reader: Reader,
  sets: ActivitySet[],
  { by, orderBy, limit }: TimeseriesOptions,
): Promise<Pick<Slice, "set" | "key">[][]> {
  if (by.length === 0) return Promise.resolve(sets.map((set) => [{ set, key: [] }]));
  return readBreakdowns(reader, sets, { by, figures: [], orderBy, direction: "DESC", limit });
}

/** Each bucket of each series is a set of its own, and their figures are read together like any others. */
export async function readTimeseries(
  reader: Reader,
  sets: ActivitySet[],
  options: TimeseriesOptions,
): Promise<Slice[][]> {
  const [ranges, seriesOfSets] = await Promise.all([readRanges(reader, sets), readSeries(reader, sets, options)]);
  const most = reader.rules.limits.timeseriesRows;
  let room = most;
  const answers = ranges.map((range, index): Slice[] => {
    const series = seriesOfSets[index] ?? [];
    if (!range || series.length === 0) return [];
    const buckets = bucketsOver(
      range,
      options.interval ?? roundInterval(range),
      options.timeZone,
      Math.floor(room / series.length),
    );
    if (!buckets) {
      throw new ApiError(
        "LIMIT_EXCEEDED",
        `There are more than ${most} rows, the limit on time series rows. Give a longer interval, a shorter range or fewer series.`,
      );
    }
    room -= buckets.length * series.length;
    return buckets.flatMap((bucket) =>
      series.map(({ set, key }) => ({ set: narrow(set, bucket), key, time: bucket.from, figures: {} })),
    );
  });

  const slices = answers.flat();
  const stats = await readStats(
    reader,
    slices.map(({ set }) => set),
    options.figures,
  );
  for (const [index, slice] of slices.entries()) slice.figures = stats[index] ?? {};
  return answers;
}
