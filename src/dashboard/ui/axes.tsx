import { AxisBottom, AxisLeft } from "@visx/axis";
import { scaleLinear } from "@visx/scale";
import type { ReactNode } from "react";
import type { Period } from "../view/range.ts";
import { formatCompact } from "./format.ts";
import { timeTicks } from "./time-ticks.ts";

const MARGIN = { top: 8, right: 4, bottom: 24, left: 44 };

type Scale = ReturnType<typeof scaleLinear<number>>;

/** Where times and amounts are drawn in a chart, in pixels. */
export interface Frame {
  x: Scale;
  y: Scale;
  top: number;
  bottom: number;
}

export function chartFrame({ from, to }: Period, largest: number, width: number, height: number): Frame {
  const bottom = height - MARGIN.bottom;
  return {
    x: scaleLinear<number>({ domain: [from, to], range: [MARGIN.left, width - MARGIN.right] }),
    y: scaleLinear<number>({ domain: [0, largest || 1], range: [bottom, MARGIN.top] }).nice(4),
    top: MARGIN.top,
    bottom,
  };
}

export function Axes({ frame: { x, y, bottom }, timeZone }: { frame: Frame; timeZone: string }): ReactNode {
  const [from = 0, to = 0] = x.domain();
  const amounts = y.ticks(4).filter(Number.isInteger);
  const times = timeTicks({ from, to }, Math.max(3, (x(to) - x(from)) / 150), timeZone);
  return (
    <>
      {amounts.map((amount) => (
        <line key={amount} x1={x(from)} x2={x(to)} y1={y(amount)} y2={y(amount)} />
      ))}
      <AxisLeft
        scale={y}
        left={MARGIN.left}
        tickValues={amounts}
        tickFormat={(amount) => formatCompact(Number(amount))}
        hideAxisLine
        hideTicks
      />
      <AxisBottom
        scale={x}
        top={bottom}
        tickValues={[...times.keys()]}
        tickFormat={(time) => times.get(Number(time))}
        tickLength={4}
        hideAxisLine
      />
    </>
  );
}
