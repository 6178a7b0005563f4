import type { ReactNode } from "react";
import { BarList } from "../ui/bar-list.tsx";
import { Empty, Panel } from "../ui/panel.tsx";
import { Severity } from "../ui/severity.tsx";
import { usePage } from "../view/page.tsx";

const QUERY = `query ViolationsByPolicy($filter: ActivityFilter) {
  breakdown(filter: $filter, by: [POLICY, SEVERITY], orderBy: VIOLATION_COUNT, limit: 8) {
    key { policy severity }
    stats { violationCount }
  }
}`;

interface Slice {
  key: { policy: string; severity: string };
  stats: { violationCount: number };
}

export function Violations(): ReactNode {
  const { filter } = usePage();
  return (
    <Panel<{ breakdown: Slice[] }>
      title="Violations"
      note="by policy and severity"
      className="quarter warning"
      operation={{ query: QUERY, variables: { filter } }}
    >
      {({ breakdown }) =>
        breakdown.length === 0 ? (
          <Empty>No violation with a policy and a severity.</Empty>
        ) : (
          <BarList
            bars={breakdown.map(({ key, stats }) => ({
              name: key.policy,
              detail: <Severity level={key.severity} />,
              value: stats.violationCount,
              narrowing: { values: key },
            }))}
          />
        )
      }
    </Panel>
  );
}
