import { ApiError } from "../../model/errors.ts";
import { isEmpty, type Span } from "../../model/time.ts";
import { type ActivitySet, type Axis, narrow } from "../filter/activity-set.ts";
import type { Reader } from "../run/reader.ts";
import { bucketsOver, type Interval, roundInterval } from "../time/calendar.ts";
import type { Figure, MeasureName } from "../vocabulary/measures.ts";
import { readBreakdowns, type Slice } from "./breakdown.ts";
import type { Having, Metric } from "./metric.ts";
import { type MetricRow, metricValuesReader, selectMetrics } from "./metric-sql.ts";
import { readSeriesInOnePass } from "./series-in-one-pass.ts";
import { readStats } from "./stats.ts";

export interface TimeseriesOptions {
  interval: Interval | null;
  timeZone: string;
  by: Axis[];
  figures: Figure[];
  orderBy: MeasureName;
  /** Takes the place of `orderBy`. */
  rankBy?: Metric;
  limit: number | null;
  others?: boolean;
  /** Keeps rows: each bucket of each series is tested by itself. */
  having?: Having[];
}

type Series = Pick<Slice, "set" | "key" | "isOthers">;

const rangeBetween = (from: bigint | null, to: bigint | null): Span | null =>
  from === null || to === null || isEmpty({ from, to }) ? null : { from, to };

/** A missing `from` or `to` is taken from the set's first or last activity. With no activity the range is null. */
async function readRanges(reader: Reader, sets: ActivitySet[]): Promise<(Span | null)[]> {
  const isOpen = sets.some(({ from, to }) => from === null || to === null);
  const seen = await readStats(reader, sets, isOpen ? ["firstSeen", "lastSeen"] : []);
  return sets.map((set, index) => {
    const { firstSeen, lastSeen } = seen[index] ?? {};
    const from = set.from ?? (firstSeen ? BigInt(firstSeen) : null);
    const to = set.to ?? (lastSeen ? BigInt(lastSeen) + 1n : null);
    return rangeBetween(from, to);
  });
}

function readSeries(reader: Reader, sets: ActivitySet[], options: TimeseriesOptions): Promise<Series[][]> {
  const { by, orderBy, rankBy, limit, others } = options;
  if (by.length === 0) return Promise.resolve(sets.map((set) => [{ set, key: [] }]));
  return readBreakdowns(reader, sets, { by, figures: [], orderBy, rankBy, direction: "DESC", limit, others });
}

/** A slice for each bucket of each series, as yet without figures. The limit on rows is for all the sets together. */
async function readEmptySlices(reader: Reader, sets: ActivitySet[], options: TimeseriesOptions): Promise<Slice[][]> {
  const [ranges, seriesOfSets] = await Promise.all([readRanges(reader, sets), readSeries(reader, sets, options)]);
  const maxRows = reader.rules.limits.timeseriesRows;
  let rowsLeft = maxRows;
  return ranges.map((range, index) => {
    const series = seriesOfSets[index] ?? [];
    if (!range || series.length === 0) return [];
    const interval = options.interval ?? roundInterval(range);
    const buckets = bucketsOver(range, interval, options.timeZone, Math.floor(rowsLeft / series.length));
    if (!buckets) {
      throw new ApiError(
        "LIMIT_EXCEEDED",
        `There are more than ${maxRows} rows, the limit on time series rows. Give a longer interval, a shorter range or fewer series.`,
      );
    }
    rowsLeft -= buckets.length * series.length;
    return buckets.flatMap((bucket) =>
      series.map(({ set, key, isOthers }) => ({
        set: narrow(set, bucket),
        key,
        isOthers,
        time: bucket.from,
        figures: {},
      })),
    );
  });
}

/** Gives their figures to slices of one shape, and returns those that meet `having`. */
async function fillSlices(
  reader: Reader,
  slices: Slice[],
  { figures, having = [] }: TimeseriesOptions,
): Promise<Slice[]> {
  const sets = slices.map(({ set }) => set);
  if (having.length === 0 || slices.length === 0) {
    const stats = await readStats(reader, sets, figures);
    return slices.map((slice, index) => Object.assign(slice, { figures: stats[index] }));
  }
  const question = { by: [], figures, metrics: [], having, includesEmptySets: true };
  const { sql, sources } = await selectMetrics(reader, sets, question);
  const metricValuesOf = metricValuesReader(question);
  const rows = await reader.run<MetricRow>("stats", sql, sources);
  return rows.map((row) =>
    Object.assign(slices[row.set] as Slice, { figures: row, metricValues: metricValuesOf(row) }),
  );
}

/** Only the usual request is tried: the largest series by count, over a range that is given. */
async function tryOnePass(reader: Reader, set: ActivitySet, options: TimeseriesOptions): Promise<Slice[] | undefined> {
  const { by, figures, limit, orderBy, rankBy, others, having } = options;
  const isUsual = by.length > 0 && orderBy === "COUNT" && !rankBy && !others && !having?.length;
  const { groups, timeseriesRows } = reader.rules.limits;
  const range = rangeBetween(set.from, set.to);
  if (!isUsual || !range || !limit || limit < 0 || limit > groups) return undefined;
  const interval = options.interval ?? roundInterval(range);
  const buckets = bucketsOver(range, interval, options.timeZone, Math.floor(timeseriesRows / limit));
  return buckets ? readSeriesInOnePass(reader, set, { by, figures, buckets, limit }) : undefined;
}

/** The time series of each of several sets of one shape. Each bucket of each series is a set of its own. */
export async function readTimeseries(
  reader: Reader,
  sets: ActivitySet[],
  options: TimeseriesOptions,
): Promise<Slice[][]> {
  const inOnePass = sets.length === 1 && (await tryOnePass(reader, sets[0] as ActivitySet, options));
  if (inOnePass) return [inOnePass];
  const answers = await readEmptySlices(reader, sets, options);
  // Each series of others has a shape of its own. All the rest share one.
  const byShape = [
    answers.flat().filter(({ isOthers }) => !isOthers),
    ...answers.map((slices) => slices.filter(({ isOthers }) => isOthers)),
  ];
  const kept = new Set((await Promise.all(byShape.map((slices) => fillSlices(reader, slices, options)))).flat());
  return answers.map((slices) => slices.filter((slice) => kept.has(slice)));
}
