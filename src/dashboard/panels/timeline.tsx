import type { ReactNode } from "react";
import { formatCount } from "../ui/format.ts";
import { NarrowLink } from "../ui/link.tsx";
import { Empty, Panel } from "../ui/panel.tsx";
import { type Bucket, TimeChart } from "../ui/time-chart.tsx";
import { usePage } from "../view/page.tsx";
import { DAY, HOUR, MINUTE, type Period } from "../view/range.ts";
import { LOCAL_ZONE } from "../view/view.ts";
import { CATEGORIES } from "../view/vocabulary.ts";

const QUERY = `query ActivityOverTime($filter: ActivityFilter, $interval: Interval, $timeZone: String) {
  timeseries(filter: $filter, interval: $interval, timeZone: $timeZone, by: [CATEGORY]) {
    time
    key { category }
    stats { count }
  }
}`;

interface Point {
  time: string;
  key: { category: string | null };
  stats: { count: number };
}

const MOST_BUCKETS = 100;
const INTERVALS: [name: string, length: number][] = [
  ["1s", 1000],
  ["5s", 5000],
  ["15s", 15_000],
  ["1m", MINUTE],
  ["5m", 5 * MINUTE],
  ["15m", 15 * MINUTE],
  ["1h", HOUR],
  ["2h", 2 * HOUR],
  ["6h", 6 * HOUR],
  ["12h", 12 * HOUR],
  ["1d", DAY],
  ["1w", 7 * DAY],
  ["1mo", 31 * DAY],
];

export function Timeline(): ReactNode {
  const { filter, period } = usePage();
  const fitting = INTERVALS.find(([, length]) => (period.to - period.from) / length <= MOST_BUCKETS);
  const [interval, length] = fitting ?? ["12mo", 366 * DAY];
  return (
    <Panel<{ timeseries: Point[] }>
      title="Activity over time"
      note={`by category, per ${interval}`}
      className="timeline"
      operation={{ query: QUERY, variables: { filter, interval, timeZone: LOCAL_ZONE } }}
    >
      {({ timeseries }) =>
        timeseries.some(({ stats }) => stats.count > 0) ? (
          <>
            <TimeChart buckets={toBuckets(timeseries, period, length)} />
            <Legend points={timeseries} />
          </>
        ) : (
          <Empty>No activity matches.</Empty>
        )
      }
    </Panel>
  );
}

function Legend({ points }: { points: Point[] }): ReactNode {
  return (
    <ul className="legend">
      {countCategories(points).map(({ category, count }) => (
        <li key={category ?? ""}>
          <NarrowLink by={{ values: { category } }}>
            <span className="swatch" data-category={category ?? ""} />
            {CATEGORIES.get(category)} <span className="value">{formatCount(count)}</span>
          </NarrowLink>
        </li>
      ))}
    </ul>
  );
}

function toBuckets(points: Point[], range: Period, usualLength: number): Bucket[] {
  const groups = [...Map.groupBy(points, ({ time }) => Date.parse(time))];
  return groups.map(([from, inBucket], index) => {
    // Days and months differ in length, so a bucket ends where the next one starts.
    const next = groups[index + 1]?.[0];
    const segments: Bucket["segments"] = [];
    let total = 0;
    for (const { category, count } of countCategories(inBucket)) {
      segments.push({ category, count, below: total });
      total += count;
    }
    return {
      extent: { from, to: next ?? from + usualLength },
      period: { from: Math.max(from, range.from), to: next ?? range.to },
      total,
      segments,
    };
  });
}

/** In a fixed order, so that a category keeps its place from bar to bar. */
function countCategories(points: Point[]): { category: string | null; count: number }[] {
  const byCategory = Map.groupBy(points, ({ key }) => key.category);
  return [...CATEGORIES.keys()]
    .map((category) => ({
      category,
      count: (byCategory.get(category) ?? []).reduce((sum, { stats }) => sum + stats.count, 0),
    }))
    .filter(({ count }) => count > 0);
}
