import { type KeyboardEvent, type ReactNode, useEffect, useRef } from "react";
import { graphiqlUrl } from "../api/client.ts";
import { useOperation } from "../api/use-operation.ts";
import { StepButton } from "../ui/link.tsx";
import { Answer, Empty } from "../ui/states.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { navigate } from "../view/history.ts";
import type { View } from "../view/view.ts";
import { focusActivity } from "./list.tsx";
import { type ActivityPage, adjacentCursors, useActivityQueries } from "./queries.ts";
import { type FullActivity, RECORD_QUERY, RecordDetails } from "./record.tsx";

/** One activity in full, over the page, with steps to its neighbours in the list. */
export function RecordDrawer({ id }: { id: string }): ReactNode {
  const { view, store } = useCurrentView();
  const operation = { query: RECORD_QUERY, variables: { id, withStatements: store.canReadStatements } };
  const result = useOperation<{ node: FullActivity | null }>(operation);
  const previous = useNeighbour(id, "previous");
  const next = useNeighbour(id, "next");
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);

  function close(): void {
    navigate({ ...view, activity: undefined });
    focusActivity(id);
  }

  function step(event: KeyboardEvent): void {
    const to = { ArrowLeft: previous, ArrowRight: next }[event.key];
    if (to && !event.defaultPrevented && !event.altKey && !event.metaKey) navigate(to, { replace: true });
  }

  return (
    <dialog
      ref={dialog}
      className="drawer"
      aria-label="Activity"
      aria-busy={result.isFetching}
      closedby="any"
      onClose={close}
      onKeyDown={step}
    >
      <form method="dialog">
        <h2>Activity</h2>
        <StepButton to={previous} replace>
          Previous
        </StepButton>
        <StepButton to={next} replace>
          Next
        </StepButton>
        <a className="action" href={graphiqlUrl(operation)} target="_blank" rel="noreferrer">
          GraphiQL <span aria-hidden="true">↗</span>
        </a>
        <button type="submit" className="button">
          Close
        </button>
      </form>
      <div className="panel-body">
        <Answer result={result}>
          {/* The id in an address may be that of something other than an activity. */}
          {({ node }) => (node?.time ? <RecordDetails activity={node} /> : <Empty>There is no such activity.</Empty>)}
        </Answer>
      </div>
    </dialog>
  );
}

/** The view with the adjacent activity open. At the edge of a page, the list turns its page too. */
function useNeighbour(id: string, side: "previous" | "next"): View | undefined {
  const { view } = useCurrentView();
  const { pageAt } = useActivityQueries();
  const page = useOperation<{ activities: ActivityPage }>(pageAt(view.cursor), { keepsLast: false }).data?.activities;
  const index = page?.nodes.findIndex((node) => node.id === id) ?? -1;
  const onThisPage = index < 0 ? undefined : page?.nodes[side === "next" ? index + 1 : index - 1];
  const cursor = page && index >= 0 && !onThisPage ? adjacentCursors(page)[side] : undefined;
  const adjacent = useOperation<{ activities: ActivityPage }>(cursor ? pageAt(cursor) : null, { keepsLast: false });

  if (onThisPage) return { ...view, activity: onThisPage.id };
  const onAdjacentPage = adjacent.data?.activities.nodes.at(side === "next" ? 0 : -1);
  return onAdjacentPage && { ...view, cursor, activity: onAdjacentPage.id };
}
