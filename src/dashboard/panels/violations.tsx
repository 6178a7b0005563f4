import type { ReactNode } from "react";
import { BarList } from "../ui/bar-list.tsx";
import { formatAmount } from "../ui/format.ts";
import { Footnote, Panel } from "../ui/panel.tsx";
import { useRowLimit } from "../ui/row-limit.tsx";
import { Severity } from "../ui/severity.tsx";
import { Empty } from "../ui/states.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { NotInPgaudit } from "./pgaudit.tsx";

const QUERY = `query ViolationsByPolicy($filter: ActivityFilter) {
  breakdown(filter: $filter, by: [POLICY, SEVERITY], orderBy: VIOLATION_COUNT) {
    key { policy severity }
    stats { violationCount }
  }
  all: stats(filter: $filter) { violationCount }
}`;

interface Violated {
  breakdown: { key: { policy: string; severity: string }; stats: { violationCount: number } }[];
  all: { violationCount: number };
}

export function Violations(): ReactNode {
  const { filter } = useCurrentView();
  const { shown, footnote } = useRowLimit();
  return (
    <Panel<Violated>
      title="Violations"
      note="by policy and severity"
      className="quarter warning"
      operation={{ query: QUERY, variables: { filter } }}
    >
      {({ breakdown, all }) => {
        const unlisted = breakdown.reduce((rest, { stats }) => rest - stats.violationCount, all.violationCount);
        return (
          <NotInPgaudit what="policies">
            {all.violationCount === 0 && <Empty>No violation was logged.</Empty>}
            <BarList
              dimension="policy"
              bars={shown(breakdown).map(({ key, stats }) => ({
                value: key.policy,
                detail: <Severity level={key.severity} />,
                amount: stats.violationCount,
                narrowing: { values: key },
              }))}
            />
            {footnote(breakdown)}
            {unlisted > 0 && (
              <Footnote>Leaves out {formatAmount(unlisted, "violation")} with no policy name or severity.</Footnote>
            )}
          </NotInPgaudit>
        );
      }}
    </Panel>
  );
}
