import type { ReactNode } from "react";
import { useOperation } from "../api/use-operation.ts";
import { Axes, chartFrame } from "../ui/axes.tsx";
import { formatCompact, formatCount, formatPeriod, formatUtcDay } from "../ui/format.ts";
import { Answer } from "../ui/states.tsx";
import { useWidth } from "../ui/use-width.ts";
import { useCurrentView } from "../view/current-view.tsx";
import { DAY, HOUR, isoPeriod, type Period } from "../view/range.ts";
import { conditionsOf, isSilence, periodOf, type Signal } from "./finding.ts";

const HEIGHT = 170;

const METRICS: Record<Signal["unit"], object> = {
  rows: { measure: "RECORDS_SUM" },
  activities: { measure: "COUNT" },
  datasets: { distinct: "DATASET" },
};

/** How a chart is divided, and how many buckets it shows before and after the signal. */
const DAILY = { interval: "1d", name: "day", length: DAY, before: 28, after: 0 };
const HOURLY = { interval: "1h", name: "hour", length: HOUR, before: 48, after: 12 };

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
  const { interval, name, length, before, after } = isSilence(signal) ? HOURLY : DAILY;
  // Time that the logs do not cover is left out, because it would look like a time with no activity.
  const from = Math.floor(Math.max(flagged.from - before * length, store.firstSeen) / length) * length;
  const to = Math.max(flagged.to, Math.min(flagged.to + after * length, store.lastSeen));
  const filter = { ...conditionsOf(signal), ...isoPeriod({ from, to }) };
  const result = useOperation<{ timeseries: { time: string; stats: { value: number | null } }[] }>({
    query: QUERY,
    variables: { filter, interval, metric: METRICS[signal.unit] },
  });

  return (
    <Answer result={result}>
      {({ timeseries }) => {
        const columns = timeseries.map(({ time, stats }) => {
          const start = Date.parse(time);
          const isFlagged = start + length > flagged.from && start < flagged.to;
          return { from: start, to: start + length, amount: stats.value ?? 0, isFlagged };
        });
        const usual = usualPerColumn(signal, columns);
        return (
          <figure>
            <Columns columns={columns} usual={usual} />
            <figcaption className="note">
              {signal.unit} of this kind per UTC {name}
              {usual !== undefined && <span className="usual-key">usual: {formatCompact(usual)}</span>}
            </figcaption>
          </figure>
        );
      }}
    </Answer>
  );
}

/** `expected` is a total over the hours of a silence, or over the active days of any other signal. */
function usualPerColumn(signal: Signal, columns: Column[]): number | undefined {
  const counted = columns.filter(({ isFlagged, amount }) => isFlagged && (amount > 0 || isSilence(signal)));
  return signal.expected === null ? undefined : signal.expected / Math.max(1, counted.length);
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
