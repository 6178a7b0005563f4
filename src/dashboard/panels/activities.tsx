import { type ReactNode, useState } from "react";
import { formatCount, formatDuration, formatTime } from "../ui/format.ts";
import { ViewLink } from "../ui/link.tsx";
import { Empty, Panel } from "../ui/panel.tsx";
import { usePage } from "../view/page.tsx";

const QUERY = `query Activities($filter: ActivityFilter, $after: String, $withStatements: Boolean!) {
  activities(filter: $filter, first: 25, after: $after) {
    totalCount
    pageInfo { hasNextPage endCursor }
    nodes {
      id
      time
      activityTypes
      identity { name }
      repo { name }
      request {
        statementType
        statement @include(if: $withStatements)
        isSensitive
      }
      response { records executionTimeMs isError }
      policyViolated
      blocked
    }
  }
}`;

interface Activity {
  id: string;
  time: string;
  activityTypes: string[];
  identity: { name: string } | null;
  repo: { name: string | null } | null;
  request: { statementType: string | null; statement?: string | null; isSensitive: boolean } | null;
  response: { records: number | null; executionTimeMs: number | null; isError: boolean } | null;
  policyViolated: boolean;
  blocked: boolean;
}

interface Connection {
  totalCount: number;
  pageInfo: { hasNextPage: boolean; endCursor: string };
  nodes: Activity[];
}

export function Activities(): ReactNode {
  const { filter, store } = usePage();
  // The cursors that led to this page. They belong to one filter, and another starts afresh.
  const subject = JSON.stringify(filter);
  const [trail, setTrail] = useState({ subject, cursors: [] as string[] });
  const cursors = trail.subject === subject ? trail.cursors : [];
  const variables = { filter, withStatements: store.canReadStatements };

  function pager({ totalCount, pageInfo }: Connection): ReactNode {
    const go = (to: string[]) => () => setTrail({ subject, cursors: to });
    // Through a Set, since a second click can come before the next page does.
    const onward = [...new Set([...cursors, pageInfo.endCursor])];
    return (
      <footer className="pager">
        <span role="status">
          {formatCount(totalCount)} matching · page {formatCount(cursors.length + 1)}
        </span>
        <button type="button" className="button" disabled={cursors.length === 0} onClick={go(cursors.slice(0, -1))}>
          Newer
        </button>
        <button type="button" className="button" disabled={!pageInfo.hasNextPage} onClick={go(onward)}>
          Older
        </button>
      </footer>
    );
  }

  return (
    <Panel<{ activities: Connection }>
      title="Activities"
      note={store.canReadStatements ? "newest first" : "newest first; this token cannot read statements"}
      className="activities"
      operation={{ query: QUERY, variables: { ...variables, after: cursors.at(-1) } }}
      csvOperation={{ query: QUERY, variables }}
    >
      {({ activities }) =>
        activities.totalCount === 0 ? (
          <Empty>No activity matches. Widen the time range or remove a filter.</Empty>
        ) : (
          <>
            <table>
              <thead>
                <tr>
                  <th className="time">Time</th>
                  <th className="identity">Identity</th>
                  <th className="repo">Repo</th>
                  <th>Activity</th>
                  <th className="number">Records</th>
                  <th className="number">Duration</th>
                </tr>
              </thead>
              <tbody>
                {activities.nodes.map((activity) => (
                  <Row key={activity.id} activity={activity} />
                ))}
              </tbody>
            </table>
            {pager(activities)}
          </>
        )
      }
    </Panel>
  );
}

function Row({ activity }: { activity: Activity }): ReactNode {
  const { view } = usePage();
  const { id, time, identity, repo, request, response } = activity;
  const statement = request?.statement ?? request?.statementType;
  return (
    <tr>
      <td className="time">
        <ViewLink to={{ ...view, activity: id }}>{formatTime(time)}</ViewLink>
      </td>
      <td className="identity">{identity?.name}</td>
      <td className="repo">{repo?.name}</td>
      <td className="what">
        <div>
          {statement ? (
            <code>{statement.slice(0, 300)}</code>
          ) : (
            <span className="note">{activity.activityTypes.join(", ")}</span>
          )}
          {request?.isSensitive && <span className="badge">sensitive</span>}
          {response?.isError && <span className="badge caution">error</span>}
          {activity.policyViolated && <span className="badge danger">violation</span>}
          {activity.blocked && <span className="badge danger">blocked</span>}
        </div>
      </td>
      <td className="number">{response?.records != null && formatCount(response.records)}</td>
      <td className="number">{response?.executionTimeMs != null && formatDuration(response.executionTimeMs)}</td>
    </tr>
  );
}
