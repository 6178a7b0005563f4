import type { ReactNode } from "react";
import { BarList } from "../ui/bar-list.tsx";
import type { CountedSlice } from "../ui/heat-map.tsx";
import { Empty, Panel } from "../ui/panel.tsx";
import { usePage } from "../view/page.tsx";
import { type Dimension, describeValue, enumName, KINDS, type Kind } from "../view/vocabulary.ts";

interface TopProps {
  title: string;
  note?: string;
  dimension: Dimension;
  /** Counts only this kind of activity. */
  kind?: Kind;
  whenEmpty?: string;
}

/** The values of one dimension that have the most activities. */
export function Top({ title, note, dimension, kind, whenEmpty = "No activity matches." }: TopProps): ReactNode {
  const { filter } = usePage();
  const name = title.replace(/ (.)/g, (_, initial: string) => initial.toUpperCase());
  const query = `query ${name}($filter: ActivityFilter) {
  breakdown(filter: $filter, by: [${enumName(dimension)}], limit: 8) {
    key { ${dimension} }
    stats { count }
  }
}`;
  return (
    <Panel<{ breakdown: CountedSlice[] }>
      title={title}
      note={note}
      className={kind ? "quarter warning" : "quarter"}
      operation={{ query, variables: { filter: { ...filter, ...(kind && KINDS[kind].filter) } } }}
    >
      {({ breakdown }) =>
        breakdown.length === 0 ? (
          <Empty>{whenEmpty}</Empty>
        ) : (
          <BarList
            bars={breakdown.map(({ key, stats }) => ({
              name: describeValue(dimension, key[dimension] ?? null),
              value: stats.count,
              narrowing: { values: key, kind },
            }))}
          />
        )
      }
    </Panel>
  );
}
