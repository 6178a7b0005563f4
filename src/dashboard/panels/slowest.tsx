import type { ReactNode } from "react";
import { BarList } from "../ui/bar-list.tsx";
import { formatCount, formatDuration } from "../ui/format.ts";
import { Empty, Panel } from "../ui/panel.tsx";
import { usePage } from "../view/page.tsx";
import { describeValue } from "../view/vocabulary.ts";

const QUERY = `query SlowestStatements($filter: ActivityFilter) {
  breakdown(filter: $filter, by: [FINGERPRINT], orderBy: EXECUTION_TIME_MAX, limit: 8) {
    key { fingerprint }
    stats { count executionTimeMs { max } }
  }
}`;

interface Slice {
  key: { fingerprint: string | null };
  stats: { count: number; executionTimeMs: { max: number | null } };
}

export function Slowest(): ReactNode {
  const { filter } = usePage();
  return (
    <Panel<{ breakdown: Slice[] }>
      title="Slowest statements"
      note="by longest run"
      className="half slowest"
      operation={{ query: QUERY, variables: { filter } }}
    >
      {({ breakdown }) => {
        const bars = breakdown.flatMap(({ key, stats }) =>
          stats.executionTimeMs.max === null
            ? []
            : {
                name: describeValue("fingerprint", key.fingerprint),
                detail: <span className="runs">{formatCount(stats.count)}×</span>,
                value: stats.executionTimeMs.max,
                narrowing: { values: key },
              },
        );
        return bars.length === 0 ? <Empty>No timed statement.</Empty> : <BarList bars={bars} format={formatDuration} />;
      }}
    </Panel>
  );
}
