import type { ReactNode } from "react";
import { type CountedSlice, HeatMap } from "../ui/heat-map.tsx";
import { Footnote, Panel } from "../ui/panel.tsx";
import { Empty } from "../ui/states.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import type { Dimension } from "../view/vocabulary.ts";
import { NotInPgaudit } from "./pgaudit.tsx";

const QUERY = `query SensitiveLabelsByGroup($filter: ActivityFilter) {
  breakdown(filter: $filter, by: [LABEL, GROUP]) {
    key { label group }
    stats { count }
  }
}`;

const MOST_SHOWN = 7;

export function Labels(): ReactNode {
  const { filter } = useCurrentView();
  return (
    <Panel<{ breakdown: CountedSlice[] }>
      title="Sensitive labels by group"
      className="half labels"
      operation={{ query: QUERY, variables: { filter } }}
    >
      {({ breakdown }) => (
        <NotInPgaudit what="labels">
          <LabelMap slices={breakdown} />
        </NotInPgaudit>
      )}
    </Panel>
  );
}

function LabelMap({ slices }: { slices: CountedSlice[] }): ReactNode {
  if (slices.length === 0) return <Empty>No labelled data was touched.</Empty>;
  const labels = rank(slices, "label");
  const groups = rank(slices, "group");
  return (
    <>
      <HeatMap
        slices={slices}
        rows={{ dimension: "label", values: labels.slice(0, MOST_SHOWN) }}
        columns={{ dimension: "group", values: groups.slice(0, MOST_SHOWN) }}
        showsCounts
      />
      {Math.max(labels.length, groups.length) > MOST_SHOWN && (
        <Footnote>The busiest {describeShown({ labels, groups })}. The CSV has all.</Footnote>
      )}
    </>
  );
}

/** Such as "7 of 13 groups", for each list that is cut short. */
function describeShown(lists: Record<string, unknown[]>): string {
  return Object.entries(lists)
    .filter(([, values]) => values.length > MOST_SHOWN)
    .map(([name, values]) => `${MOST_SHOWN} of ${values.length} ${name}`)
    .join(" and ");
}

function rank(slices: CountedSlice[], dimension: Dimension): (string | null)[] {
  return [...Map.groupBy(slices, ({ key }) => key[dimension] ?? null)]
    .map(([value, group]) => ({ value, count: group.reduce((sum, { stats }) => sum + stats.count, 0) }))
    .sort((a, b) => b.count - a.count)
    .map(({ value }) => value);
}
