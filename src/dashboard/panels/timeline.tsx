import type { ReactNode } from "react";
import { cellProps } from "../ui/arrow-keys.ts";
import { formatCount } from "../ui/format.ts";
import { NarrowLink, Switch } from "../ui/link.tsx";
import { Panel } from "../ui/panel.tsx";
import { Empty } from "../ui/states.tsx";
import { type Bucket, TimeChart } from "../ui/time-chart.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { DAY, HOUR, MINUTE, type Period } from "../view/range.ts";
import { CATEGORIES, keysOf, MEASURES, type MeasuredStats } from "../view/vocabulary.ts";

const QUERY = `query ActivityOverTime($filter: ActivityFilter, $interval: Interval, $timeZone: String) {
  timeseries(filter: $filter, interval: $interval, timeZone: $timeZone, by: [CATEGORY]) {
    time
    key { category }
    stats { count records { sum } }
  }
}`;

interface TimeSlice {
  time: string;
  key: { category: string | null };
  stats: MeasuredStats;
}

interface Point {
  time: number;
  category: string | null;
  amount: number;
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
  const { filter, period, view } = useCurrentView();
  const fitting = INTERVALS.find(([, length]) => (period.to - period.from) / length <= MOST_BUCKETS);
  const [interval, length] = fitting ?? ["12mo", 366 * DAY];
  const measure = view.measure ?? "activities";
  return (
    <Panel<{ timeseries: TimeSlice[] }>
      title="Activity over time"
      note={`by category, per ${interval}; drag to zoom`}
      className="timeline"
      controls={
        <Switch
          label="Measure"
          choices={keysOf(MEASURES).map((name) => ({
            label: MEASURES[name].label,
            to: { ...view, measure: name },
            isCurrent: name === measure,
          }))}
        />
      }
      operation={{ query: QUERY, variables: { filter, interval, timeZone: view.timeZone } }}
    >
      {({ timeseries }) => {
        if (timeseries.every(({ stats }) => stats.count === 0)) return <Empty>No activity matches.</Empty>;
        const points = timeseries.map(({ time, key, stats }) => ({
          time: Date.parse(time),
          category: key.category,
          amount: MEASURES[measure].read(stats),
        }));
        if (points.every(({ amount }) => amount === 0)) return <Empty>No rows were logged for these activities.</Empty>;
        return (
          <>
            <TimeChart buckets={toBuckets(points, period, length)} />
            <Legend points={points} />
          </>
        );
      }}
    </Panel>
  );
}

function Legend({ points }: { points: Point[] }): ReactNode {
  return (
    <ul className="legend" data-cells>
      {sumByCategory(points).map(({ category, amount }, column) => (
        <li key={category ?? ""}>
          <NarrowLink by={{ values: { category } }} {...cellProps(0, column)}>
            <span className="swatch" data-category={category ?? ""} />
            {CATEGORIES.get(category)} <span className="amount">{formatCount(amount)}</span>
          </NarrowLink>
        </li>
      ))}
    </ul>
  );
}

function toBuckets(points: Point[], range: Period, usualLength: number): Bucket[] {
  const groups = [...Map.groupBy(points, ({ time }) => time)];
  return groups.map(([from, inBucket], index) => {
    // Days and months differ in length, so a bucket ends where the next one starts.
    const next = groups[index + 1]?.[0];
    const segments: Bucket["segments"] = [];
    let total = 0;
    for (const { category, amount } of sumByCategory(inBucket)) {
      segments.push({ category, amount, below: total });
      total += amount;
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
function sumByCategory(points: Point[]): { category: string | null; amount: number }[] {
  const byCategory = Map.groupBy(points, ({ category }) => category);
  return [...CATEGORIES.keys()]
    .map((category) => ({
      category,
      amount: (byCategory.get(category) ?? []).reduce((sum, { amount }) => sum + amount, 0),
    }))
    .filter(({ amount }) => amount > 0);
}
