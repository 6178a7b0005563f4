import type { ReactNode } from "react";
import { cellProps } from "../ui/arrow-keys.ts";
import { formatAmount, formatTime } from "../ui/format.ts";
import { ViewLink } from "../ui/link.tsx";
import { Panel } from "../ui/panel.tsx";
import { useRowLimit } from "../ui/row-limit.tsx";
import { Empty } from "../ui/states.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { openPage } from "../view/view.ts";

const QUERY = `query Sessions($filter: ActivityFilter, $limit: Int) {
  sessions(filter: $filter, first: $limit) {
    nodes {
      connectionId
      startedAt
      client { applicationName host }
      stats { count }
    }
  }
}`;

interface ListedSession {
  connectionId: string;
  startedAt: string;
  client: { applicationName: string | null; host: string | null } | null;
  stats: { count: number };
}

/** The connections that have a matching activity. Each leads to its own page. */
export function Sessions(): ReactNode {
  const { filter, view } = useCurrentView();
  const { limit, shown, footnote } = useRowLimit();
  return (
    <Panel<{ sessions: { nodes: ListedSession[] } }>
      title="Sessions"
      note="newest first, each counted whole"
      className="half sessions"
      operation={{ query: QUERY, variables: { filter, limit } }}
    >
      {({ sessions: { nodes } }) =>
        nodes.length === 0 ? (
          <Empty>No session matches.</Empty>
        ) : (
          <>
            <ol className="bars" data-cells>
              {shown(nodes).map(({ connectionId, startedAt, client, stats }, row) => (
                <li key={connectionId}>
                  <ViewLink to={openPage(view, { dimension: "session", name: connectionId })} {...cellProps(row, 0)}>
                    <span className="time">{formatTime(startedAt, view.timeZone)}</span>
                    <bdi className="name">
                      {[client?.applicationName, client?.host].filter(Boolean).join(" from ") || connectionId}
                    </bdi>
                    <span className="amount">{formatAmount(stats.count, "activity", "activities")}</span>
                  </ViewLink>
                </li>
              ))}
            </ol>
            {footnote(nodes)}
          </>
        )
      }
    </Panel>
  );
}
