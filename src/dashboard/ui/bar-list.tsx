import type { ReactNode } from "react";
import type { Narrowing, Value } from "../view/view.ts";
import { type Dimension, describeValue } from "../view/vocabulary.ts";
import { cellProps } from "./arrow-keys.ts";
import { formatCount } from "./format.ts";
import { NarrowLink } from "./link.tsx";
import { ValueMenu } from "./value-menu.tsx";

export interface Bar {
  value: Value;
  amount: number;
  narrowing: Narrowing;
  /** Stands between the value and the amount. */
  detail?: ReactNode;
}

interface BarListProps {
  dimension: Dimension;
  bars: Bar[];
  format?(amount: number): string;
}

export function BarList({ dimension, bars, format = formatCount }: BarListProps): ReactNode {
  const largest = Math.max(...bars.map((bar) => bar.amount)) || 1;
  return (
    <ol className="bars" data-dimension={dimension} data-cells>
      {bars.map(({ value, amount, narrowing, detail }, row) => {
        const name = describeValue(dimension, value);
        return (
          <li key={JSON.stringify(narrowing)}>
            <NarrowLink by={narrowing} title={name} {...cellProps(row, 0)}>
              <span className="bar" style={{ width: `${(100 * amount) / largest}%` }} />
              <bdi className="name">{name}</bdi> {detail} <span className="amount">{format(amount)}</span>
            </NarrowLink>
            <ValueMenu
              dimension={dimension}
              value={value}
              className="action"
              title="Leave out, and more"
              aria-label={`Options for ${name}`}
              {...cellProps(row, 1)}
            >
              ⋯
            </ValueMenu>
          </li>
        );
      })}
    </ol>
  );
}
