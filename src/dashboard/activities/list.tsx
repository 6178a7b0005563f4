import type { ReactNode } from "react";
import { NotInPgaudit } from "../panels/pgaudit.tsx";
import { cellProps } from "../ui/arrow-keys.ts";
import { formatCount, formatDuration, formatTime } from "../ui/format.ts";
import { StepButton, ViewLink } from "../ui/link.tsx";
import { Panel } from "../ui/panel.tsx";
import { Empty } from "../ui/states.tsx";
import { ValueMenu } from "../ui/value-menu.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { navigate } from "../view/history.ts";
import { change } from "../view/view.ts";
import { keysOf, ORDERS, type Order } from "../view/vocabulary.ts";
import { type ActivityPage, adjacentCursors, type ListedActivity, useActivityQueries } from "./queries.ts";

const PANEL_ID = "activities";
const LONGEST_STATEMENT = 300;

export function Activities(): ReactNode {
  const { view, store } = useCurrentView();
  const { order, pageAt, csv } = useActivityQueries();
  const unlogged = { bytes: "bytes", duration: "durations" }[order as string];
  return (
    <Panel<{ activities: ActivityPage }>
      id={PANEL_ID}
      title="Activities"
      note={store.canReadStatements ? undefined : "this token cannot read statements"}
      className="activities"
      controls={
        <select
          aria-label="Order"
          value={order}
          onChange={(event) => navigate(change(view, { order: event.target.value as Order }))}
        >
          {keysOf(ORDERS).map((name) => (
            <option key={name} value={name}>
              {ORDERS[name].label}
            </option>
          ))}
        </select>
      }
      operation={pageAt(view.cursor)}
      csvOperation={csv}
    >
      {({ activities }) => {
        if (activities.totalCount === 0) {
          return <Empty>No activity matches. Widen the time range or remove a filter.</Empty>;
        }
        const table = <Table page={activities} order={order} />;
        return unlogged ? <NotInPgaudit what={unlogged}>{table}</NotInPgaudit> : table;
      }}
    </Panel>
  );
}

/** Hidden until it has the focus. */
export function SkipToActivities(): ReactNode {
  return (
    <button type="button" className="button skip" onClick={() => focusActivity()}>
      Skip to the activities
    </button>
  );
}

/** Moves the focus to an activity's row, else to the first row, else to the list's heading. */
export function focusActivity(id = ""): void {
  const find = (selector: string) => document.querySelector<HTMLElement>(`#${PANEL_ID} ${selector}`);
  (find(`[data-activity="${CSS.escape(id)}"]`) ?? find("[data-activity]") ?? find("h2"))?.focus();
}

function Table({ page, order }: { page: ActivityPage; order: Order }): ReactNode {
  const { view } = useCurrentView();
  const { previous, next } = adjacentCursors(page);
  const isPastFirst = previous || page.nodes.length === 0;
  return (
    <>
      <table data-cells data-order={order}>
        <thead>
          <tr>
            <th className="time">Time</th>
            <th className="identity">Identity</th>
            <th className="repo">Repo</th>
            <th>Activity</th>
            <th className="number rows">Rows</th>
            <th className="number bytes">Bytes</th>
            <th className="number duration">Duration</th>
          </tr>
        </thead>
        <tbody>
          {page.nodes.map((activity, row) => (
            <Row key={activity.id} activity={activity} row={row} />
          ))}
        </tbody>
      </table>
      <footer className="pager">
        <span role="status">
          {formatCount(page.nodes.length)} of {formatCount(page.totalCount)} shown
        </span>
        <StepButton to={isPastFirst ? { ...view, cursor: undefined } : undefined}>First</StepButton>
        <StepButton to={previous && { ...view, cursor: previous }}>Previous</StepButton>
        <StepButton to={next && { ...view, cursor: next }}>Next</StepButton>
      </footer>
    </>
  );
}

function Row({ activity, row }: { activity: ListedActivity; row: number }): ReactNode {
  const { view } = useCurrentView();
  const { id, time, identity, loggedRepo, request, response } = activity;
  const statement = request?.statement ?? request?.statementType;
  return (
    <tr aria-current={id === view.activity || undefined}>
      <td className="time">
        <ViewLink to={{ ...view, activity: id }} data-activity={id} {...cellProps(row, 0)}>
          {formatTime(time, view.timeZone)}
        </ViewLink>
      </td>
      <td className="identity">
        {identity && <ValueMenu dimension="identity" value={identity.name} {...cellProps(row, 1)} />}
      </td>
      <td className="repo">
        {loggedRepo?.name && <ValueMenu dimension="repo" value={loggedRepo.name} {...cellProps(row, 2)} />}
      </td>
      <td className="what">
        <div>
          {statement ? (
            <code>{statement.slice(0, LONGEST_STATEMENT)}</code>
          ) : (
            <span className="note">{activity.activityTypes.join(", ")}</span>
          )}
          {request?.isSensitive && <span className="badge">sensitive</span>}
          {response?.isError && <span className="badge caution">error</span>}
          {activity.policyViolated && <span className="badge danger">violation</span>}
          {activity.blocked && <span className="badge danger">blocked</span>}
        </div>
      </td>
      <td className="number rows">{response?.records != null && formatCount(response.records)}</td>
      <td className="number bytes">{response?.bytes != null && formatCount(response.bytes)}</td>
      <td className="number duration">
        {response?.executionTimeMs != null && formatDuration(response.executionTimeMs)}
      </td>
    </tr>
  );
}
