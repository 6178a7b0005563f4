import { scalePower } from "@visx/scale";
import type { ReactNode } from "react";
import type { SliceKey } from "../view/view.ts";
import { type Dimension, describeValue } from "../view/vocabulary.ts";
import { cellProps } from "./arrow-keys.ts";
import { formatCompact, formatCount } from "./format.ts";
import { NarrowLink } from "./link.tsx";
import { ValueMenu } from "./value-menu.tsx";

export interface CountedSlice {
  key: SliceKey;
  stats: { count: number };
}

interface Axis {
  dimension: Dimension;
  values: (string | null)[];
  /** A shorter heading than the value's description. */
  heading?(value: string | null): string;
}

interface HeatMapProps {
  slices: CountedSlice[];
  rows: Axis;
  columns: Axis;
  showsCounts?: boolean;
}

export function HeatMap({ slices, rows, columns, showsCounts }: HeatMapProps): ReactNode {
  const table = rows.values.map((row) => {
    const inRow = slices.filter(({ key }) => key[rows.dimension] === row);
    return columns.values.map((column) => inRow.find(({ key }) => key[columns.dimension] === column));
  });
  const filled = table.flat().filter((slice) => slice !== undefined);
  // The curve keeps the quiet cells, which are often the telling ones, apart from the empty ones.
  const heat = scalePower({
    exponent: 0.75,
    domain: [0, Math.max(...filled.map(({ stats }) => stats.count))],
    range: [10, 100],
  });

  function cell(slice: CountedSlice, row: number, column: number): ReactNode {
    const names = [rows, columns].map(({ dimension }) => describeValue(dimension, slice.key[dimension] ?? null));
    const description = `${names.join(", ")}: ${formatCount(slice.stats.count)}`;
    return (
      <NarrowLink
        by={{ values: slice.key }}
        title={description}
        aria-label={description}
        style={{ backgroundColor: `color-mix(in oklab, var(--heat) ${heat(slice.stats.count)}%, var(--surface))` }}
        {...cellProps(row, column, slice === filled[0])}
      >
        {showsCounts && (slice.stats.count < 10_000 ? formatCount : formatCompact)(slice.stats.count)}
      </NarrowLink>
    );
  }

  return (
    <table className="heat-map" data-cells>
      <thead>
        <tr>
          <td />
          {columns.values.map((value, column) => (
            <Heading key={value ?? ""} axis={columns} value={value} row={-1} column={column} />
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.values.map((rowValue, row) => (
          <tr key={rowValue ?? ""}>
            <Heading axis={rows} value={rowValue} row={row} column={-1} />
            {columns.values.map((columnValue, column) => {
              const slice = table[row]?.[column];
              return <td key={columnValue ?? ""}>{slice && cell(slice, row, column)}</td>;
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Heading(props: { axis: Axis; value: string | null; row: number; column: number }): ReactNode {
  const { axis, value, row, column } = props;
  return (
    <th scope={row < 0 ? "col" : "row"}>
      <ValueMenu dimension={axis.dimension} value={value} {...cellProps(row, column)}>
        {axis.heading && <bdi>{axis.heading(value)}</bdi>}
      </ValueMenu>
    </th>
  );
}
