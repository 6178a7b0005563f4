import { AxisBottom, AxisLeft } from "@visx/axis";
import { scaleLinear, scaleTime } from "@visx/scale";
import { type ReactNode, useState } from "react";
import type { Period } from "../view/range.ts";
import { describeValue } from "../view/vocabulary.ts";
import { cellProps } from "./arrow-keys.ts";
import { formatCompact, formatCount, formatPeriod } from "./format.ts";
import { NarrowLink } from "./link.tsx";
import { useWidth } from "./use-width.ts";

export interface Bucket {
  /** Where it is drawn. */
  extent: Period;
  /** What it counts: the part of the extent inside the page's range. */
  period: Period;
  total: number;
  segments: { category: string | null; count: number; below: number }[];
}

const HEIGHT = 210;
const MARGIN = { top: 8, right: 4, bottom: 24, left: 40 };
const BASELINE = HEIGHT - MARGIN.bottom;

export function TimeChart({ buckets }: { buckets: Bucket[] }): ReactNode {
  const [ref, width] = useWidth();
  const [pointedAt, setPointedAt] = useState<number>();
  const x = scaleTime({
    domain: [buckets[0]?.extent.from ?? 0, buckets.at(-1)?.extent.to ?? 0],
    range: [MARGIN.left, width - MARGIN.right],
  });
  const y = scaleLinear({ domain: [0, Math.max(...buckets.map(({ total }) => total))], range: [BASELINE, MARGIN.top] });
  const counts = y.nice(4).ticks(4).filter(Number.isInteger);
  const filled = buckets.filter(({ total }) => total > 0);
  const pointed = filled.find(({ extent }) => extent.from === pointedAt);

  function column({ extent, period, total, segments }: Bucket, index: number): ReactNode {
    const left = x(extent.from);
    const room = x(extent.to) - left;
    const barWidth = Math.min(room * 0.8, 56);
    const point = (): void => setPointedAt(extent.from);
    const leave = (): void => setPointedAt(undefined);
    return (
      <g key={extent.from} className="column" onPointerEnter={point} onPointerLeave={leave}>
        <NarrowLink
          by={{ range: period }}
          aria-label={`${formatPeriod(period)}: ${formatCount(total)}`}
          onFocus={point}
          onBlur={leave}
          {...cellProps(0, index, index === 0)}
        >
          <rect className="backdrop" x={left} width={room} y={MARGIN.top} height={BASELINE - MARGIN.top} />
        </NarrowLink>
        {segments.map(({ category, count, below }) => (
          <NarrowLink
            key={category ?? ""}
            by={{ range: period, values: { category } }}
            aria-label={`${describeValue("category", category)}: ${formatCount(count)}`}
            tabIndex={-1}
          >
            <rect
              data-category={category ?? ""}
              x={left + (room - barWidth) / 2}
              width={barWidth}
              y={y(below + count)}
              height={y(below) - y(below + count)}
            />
          </NarrowLink>
        ))}
      </g>
    );
  }

  return (
    <div ref={ref} className="time-chart" style={{ height: HEIGHT }}>
      <svg width={width} height={HEIGHT} aria-label="Activities in each interval" data-cells>
        {counts.map((count) => (
          <line key={count} className="rule" x1={MARGIN.left} x2={width - MARGIN.right} y1={y(count)} y2={y(count)} />
        ))}
        <AxisLeft
          scale={y}
          left={MARGIN.left}
          tickValues={counts}
          tickFormat={(count) => formatCompact(Number(count))}
          hideAxisLine
          hideTicks
        />
        <AxisBottom
          scale={x}
          top={BASELINE}
          numTicks={Math.max(2, width / 150)}
          tickFormat={(time) => formatTick(new Date(Number(time)))}
          tickLength={4}
          hideAxisLine
        />
        {filled.map(column)}
      </svg>
      {pointed && <Tooltip bucket={pointed} left={x(pointed.extent.from)} right={x(pointed.extent.to)} width={width} />}
    </div>
  );
}

function Tooltip(props: { bucket: Bucket; left: number; right: number; width: number }): ReactNode {
  const { bucket, left, right, width } = props;
  // Beside the column, on its roomier side, and never past the chart's edge.
  const offset = (wanted: number): number => Math.max(0, Math.min(wanted + 8, width - 260));
  return (
    <div className="tooltip" style={left < width / 2 ? { left: offset(right) } : { right: offset(width - left) }}>
      <strong>{formatPeriod(bucket.period)}</strong>
      {bucket.segments.toReversed().map(({ category, count }) => (
        <p key={category ?? ""}>
          <span className="swatch" data-category={category ?? ""} />
          {describeValue("category", category)} <span className="value">{formatCount(count)}</span>
        </p>
      ))}
      <p className="sum">
        Total <span className="value">{formatCount(bucket.total)}</span>
      </p>
    </div>
  );
}

/** Names the largest unit that the tick starts. */
function formatTick(time: Date): string {
  const format = (options: Intl.DateTimeFormatOptions): string => time.toLocaleString(undefined, options);
  const clock = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" } as const;
  if (time.getMilliseconds()) return format({ second: "2-digit", fractionalSecondDigits: 3 });
  if (time.getSeconds()) return format({ ...clock, second: "2-digit" });
  if (time.getHours() || time.getMinutes()) return format(clock);
  if (time.getMonth() || time.getDate() > 1) return format({ month: "short", day: "numeric" });
  return format({ year: "numeric" });
}
