import type { ReactNode } from "react";
import { useOperation } from "../api/use-operation.ts";
import { Axes, chartFrame } from "../ui/axes.tsx";
import { formatCompact, formatCount, formatPeriod, formatUtcDay } from "../ui/format.ts";
import { Answer } from "../ui/states.tsx";
import { useWidth } from "../ui/use-width.ts";
import { useCurrentView } from "../view/current-view.tsx";
import { DAY, HOUR, isoPeriod, type Period } from "../view/range.ts";
import { conditionsOf, periodOf, type Signal } from "./finding.ts";

const HEIGHT = 170;

/** The metric behind each unit. A signal in another unit measures a gap, and its chart counts activities. */
const METRICS: Record<string, object> = {
  rows: { measure: "RECORDS_SUM" },
  activities: { measure: "COUNT" },
  datasets: { distinct: "DATASET" },
  identities: { distinct: "IDENTITY" },
};

const DAILY = { interval: "1d", name: "day", length: DAY, bucketsBefore: 28 };
const HOURLY = { interval: "1h", name: "hour", length: HOUR, bucketsBefore: 48 };

const QUERY = `query SignalHistory($filter: ActivityFilter, $interval: Interval, $metric: Metric!) {
  timeseries(filter: $filter, interval: $interval) { time stats { value(of: $metric) } }
}`;

interface Column extends Period {
  amount: number;
  isFlagged: boolean;
}

/** What the signal's filter selects on each of the days before it, against what is usual. */
export function SignalChart({ signal }: { signal: Signal }): ReactNode {
  const { store } = useCurrentView();
  const flagged = periodOf(signal);
  const { interval, name, length, bucketsBefore } = signal.unit === "hours" ? HOURLY : DAILY;
  const metric = METRICS[signal.unit];
  // A long absence is drawn whole, with the activity before it.
  const lookBack = (bucketsBefore + (signal.unit === "days" ? Math.ceil(signal.observed) : 0)) * length;
  const from = Math.floor(Math.max(flagged.from - lookBack, store.firstSeen) / length) * length;
  const result = useOperation<{ timeseries: { time: string; stats: { value: number | null } }[] }>({
    query: QUERY,
    variables: {
      filter: { ...conditionsOf(signal), ...isoPeriod({ from, to: flagged.to }) },
      interval,
      metric: metric ?? METRICS.activities,
    },
  });
  // A signal that spans several days gives what is usual for all of them together.
  const days = Math.max(1, Math.round((flagged.to - flagged.from) / DAY));
  const usual = metric && signal.expected !== null ? signal.expected / days : undefined;

  return (
    <figure aria-busy={result.isFetching}>
      <Answer result={result}>
        {({ timeseries }) => (
          <Columns
            usual={usual}
            columns={timeseries.map(({ time, stats }) => {
              const start = Date.parse(time);
              return {
                from: start,
                to: start + length,
                amount: stats.value ?? 0,
                isFlagged: start + length > flagged.from,
              };
            })}
          />
        )}
      </Answer>
      <figcaption className="note">
        {metric ? signal.unit : "activities"} of this kind per UTC {name}
        {usual !== undefined && <span className="usual-key">usual: {formatCompact(usual)}</span>}
      </figcaption>
    </figure>
  );
}

function Columns({ columns, usual }: { columns: Column[]; usual: number | undefined }): ReactNode {
  const [ref, width] = useWidth();
  const whole = { from: columns[0]?.from ?? 0, to: columns.at(-1)?.to ?? 0 };
  const frame = chartFrame(whole, Math.max(usual ?? 0, ...columns.map(({ amount }) => amount)), width, HEIGHT);
  const { x, y, top, bottom } = frame;
  return (
    <div ref={ref} className="chart signal-chart" style={{ height: HEIGHT }}>
      <svg width={width} height={HEIGHT} aria-label="The days before, and the finding">
        <Axes frame={frame} timeZone="UTC" />
        {columns.map((column) => {
          const { from, to, amount, isFlagged } = column;
          const room = x(to) - x(from);
          // A usual day beside an extreme one would be too low to see.
          const height = amount > 0 ? Math.max(2, bottom - y(amount)) : 0;
          return (
            <g key={from} className={isFlagged ? "flagged" : undefined}>
              <title>{`${to - from === DAY ? formatUtcDay(from) : formatPeriod(column, "UTC")}: ${formatCount(amount)}`}</title>
              <rect className="backdrop" x={x(from)} width={room} y={top} height={bottom - top} />
              <rect x={x(from) + room * 0.12} width={room * 0.76} y={bottom - height} height={height} />
            </g>
          );
        })}
        {usual !== undefined && (
          <line className="usual" x1={x(whole.from)} x2={x(whole.to)} y1={y(usual)} y2={y(usual)} />
        )}
      </svg>
    </div>
  );
}
