import type { ReactNode } from "react";
import { BarList } from "../ui/bar-list.tsx";
import { Panel } from "../ui/panel.tsx";
import { useRowLimit } from "../ui/row-limit.tsx";
import { Empty } from "../ui/states.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { toFilter } from "../view/filter.ts";
import { narrow, type SliceKey } from "../view/view.ts";
import { type Dimension, enumName, type Kind, MEASURES, type MeasuredStats } from "../view/vocabulary.ts";

export const TopIdentities = (): ReactNode => <Top title="Top identities" dimension="identity" />;
export const TopRepos = (): ReactNode => <Top title="Top repos" dimension="repo" />;
export const TopApplications = (): ReactNode => <Top title="Top applications" dimension="application" />;
export const TopClientHosts = (): ReactNode => <Top title="Top client hosts" dimension="clientHost" />;
export const TopAccessTypes = (): ReactNode => <Top title="Access types" dimension="accessType" />;

export const TopDatasets = (): ReactNode => (
  <Top title="Top datasets" dimension="dataset" whenEmpty="No access to a dataset was logged." />
);

export const FailedConnections = (): ReactNode => (
  <Top
    title="Failed connections"
    note="by client host"
    dimension="clientHost"
    kind="failedConnections"
    whenEmpty="No failed connection was logged."
  />
);

interface TopProps {
  title: string;
  note?: string;
  dimension: Dimension;
  /** Counts only this kind of activity. */
  kind?: Kind;
  whenEmpty?: string;
}

/** The values of one dimension that have the most activities, or the most rows. */
function Top({ title, note, dimension, kind, whenEmpty = "No activity matches." }: TopProps): ReactNode {
  const { view, period } = useCurrentView();
  const { limit, shown, footnote } = useRowLimit();
  const isByRows = view.measure === "rows" && !kind;
  const { orderBy, read } = isByRows ? MEASURES.rows : MEASURES.activities;
  const name = title.replace(/ (.)/g, (_, initial: string) => initial.toUpperCase());
  const query = `query ${name}($filter: ActivityFilter, $limit: Int) {
  breakdown(filter: $filter, by: [${enumName(dimension)}], orderBy: ${orderBy}, limit: $limit) {
    key { ${dimension} }
    stats { count records { sum } }
  }
}`;
  const filter = toFilter(narrow(view, { kind }), period);
  return (
    <Panel<{ breakdown: { key: SliceKey; stats: MeasuredStats }[] }>
      title={title}
      note={isByRows ? "by rows" : note}
      className={kind ? "quarter warning" : "quarter"}
      operation={{ query, variables: { filter, limit } }}
      csvOperation={{ query, variables: { filter } }}
    >
      {({ breakdown }) =>
        breakdown.length === 0 ? (
          <Empty>{whenEmpty}</Empty>
        ) : (
          <>
            <BarList
              dimension={dimension}
              bars={shown(breakdown).map(({ key, stats }) => ({
                value: key[dimension] ?? null,
                amount: read(stats),
                narrowing: { values: key, kind },
              }))}
            />
            {footnote(breakdown)}
          </>
        )
      }
    </Panel>
  );
}
