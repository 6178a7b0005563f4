import type { ReactNode } from "react";
import type { Narrowing } from "../view/view.ts";
import { formatCount } from "./format.ts";
import { NarrowLink } from "./link.tsx";

export interface Bar {
  name: string;
  value: number;
  narrowing: Narrowing;
  /** Stands between the name and the value. */
  detail?: ReactNode;
}

export function BarList({ bars, format = formatCount }: { bars: Bar[]; format?(value: number): string }): ReactNode {
  const largest = Math.max(...bars.map((bar) => bar.value)) || 1;
  return (
    <ol className="bars">
      {bars.map(({ name, value, narrowing, detail }) => (
        <li key={JSON.stringify(narrowing)}>
          <NarrowLink by={narrowing} title={name}>
            <span className="bar" style={{ width: `${(100 * value) / largest}%` }} />
            <bdi className="name">{name}</bdi> {detail} <span className="value">{format(value)}</span>
          </NarrowLink>
        </li>
      ))}
    </ol>
  );
}
