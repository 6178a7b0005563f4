import { type ReactNode, useState } from "react";
import { useCurrentView } from "../view/current-view.tsx";
import { navigate } from "../view/history.ts";
import type { Period } from "../view/range.ts";
import { narrow } from "../view/view.ts";
import { describeValue } from "../view/vocabulary.ts";
import { cellProps } from "./arrow-keys.ts";
import { Axes, chartFrame } from "./axes.tsx";
import { formatCount, formatPeriod } from "./format.ts";
import { NarrowLink } from "./link.tsx";
import { type Stretch, useDrag } from "./use-drag.ts";
import { useWidth } from "./use-width.ts";

export interface Bucket {
  /** Where it is drawn. */
  extent: Period;
  /** What it counts: the part of the extent inside the page's range. */
  period: Period;
  total: number;
  segments: { category: string | null; amount: number; below: number }[];
}

const HEIGHT = 210;
const TOOLTIP_WIDTH = 260;

/** Stacked bars over time. A click zooms to one bucket, and a drag to all the buckets that it touches. */
export function TimeChart({ buckets }: { buckets: Bucket[] }): ReactNode {
  const { view } = useCurrentView();
  const [ref, width] = useWidth();
  const [pointedAt, setPointedAt] = useState<number>();
  const [stretch, dragHandlers] = useDrag(zoom);
  const whole = { from: buckets[0]?.extent.from ?? 0, to: buckets.at(-1)?.extent.to ?? 0 };
  const frame = chartFrame(whole, Math.max(...buckets.map(({ total }) => total)), width, HEIGHT);
  const { x, y, top, bottom } = frame;
  const filled = buckets.filter(({ total }) => total > 0);
  const pointed = !stretch && filled.find(({ extent }) => extent.from === pointedAt);
  const selection = stretch && periodUnder(stretch);

  function periodUnder({ left, right }: Stretch): Period | undefined {
    const touched = buckets.filter(({ extent }) => x(extent.to) > left && x(extent.from) < right);
    const [first, last] = [touched[0], touched.at(-1)];
    return first && last && { from: first.period.from, to: last.period.to };
  }

  function zoom(dragged: Stretch): void {
    const range = periodUnder(dragged);
    if (range) navigate(narrow(view, { range }));
  }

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
          aria-label={`${formatPeriod(period, view.timeZone)}: ${formatCount(total)}`}
          onFocus={point}
          onBlur={leave}
          {...cellProps(0, index)}
        >
          <rect className="backdrop" x={left} width={room} y={top} height={bottom - top} />
        </NarrowLink>
        {segments.map(({ category, amount, below }) => (
          <NarrowLink
            key={category ?? ""}
            by={{ range: period, values: { category } }}
            aria-label={`${describeValue("category", category)}: ${formatCount(amount)}`}
            tabIndex={-1}
          >
            <rect
              data-category={category ?? ""}
              x={left + (room - barWidth) / 2}
              width={barWidth}
              y={y(below + amount)}
              height={y(below) - y(below + amount)}
            />
          </NarrowLink>
        ))}
      </g>
    );
  }

  return (
    <div ref={ref} className="chart time-chart" style={{ height: HEIGHT }}>
      <svg width={width} height={HEIGHT} aria-label="Activity in each interval" data-cells {...dragHandlers}>
        <Axes frame={frame} timeZone={view.timeZone} />
        {filled.map(column)}
        {selection && (
          <rect
            className="selection"
            x={x(selection.from)}
            width={x(selection.to) - x(selection.from)}
            y={top}
            height={bottom - top}
          />
        )}
      </svg>
      {pointed && <Tooltip bucket={pointed} left={x(pointed.extent.from)} right={x(pointed.extent.to)} width={width} />}
    </div>
  );
}

function Tooltip(props: { bucket: Bucket; left: number; right: number; width: number }): ReactNode {
  const { bucket, left, right, width } = props;
  const { view } = useCurrentView();
  // It stands beside the column, on the side with more room, and never past the chart's edge.
  const offset = (wanted: number): number => Math.max(0, Math.min(wanted + 8, width - TOOLTIP_WIDTH));
  const place = left < width / 2 ? { left: offset(right) } : { right: offset(width - left) };
  return (
    <div className="tooltip" style={{ ...place, width: TOOLTIP_WIDTH }}>
      <strong>{formatPeriod(bucket.period, view.timeZone)}</strong>
      {bucket.segments.toReversed().map(({ category, amount }) => (
        <p key={category ?? ""}>
          <span className="swatch" data-category={category ?? ""} />
          {describeValue("category", category)} <span className="amount">{formatCount(amount)}</span>
        </p>
      ))}
      <p className="sum">
        Total <span className="amount">{formatCount(bucket.total)}</span>
      </p>
    </div>
  );
}
