import type { ReactNode } from "react";
import { PGAUDIT_SERVICE } from "../api/store-facts.ts";
import { useOperation } from "../api/use-operation.ts";
import { formatAmount } from "../ui/format.ts";
import { Footnote } from "../ui/panel.tsx";
import { Empty, Loading } from "../ui/states.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { allOf, toFilter } from "../view/filter.ts";
import { removeDimensions, type View } from "../view/view.ts";
import type { Dimension, Kind } from "../view/vocabulary.ts";

const UNLOGGED_DIMENSIONS: Dimension[] = ["label", "tag", "field", "policy", "severity"];
const UNLOGGED_KINDS: Kind[] = ["sensitive", "violations", "blocked"];

const QUERY = `query PgauditShare($all: ActivityFilter, $pgaudit: ActivityFilter) {
  all: stats(filter: $all) { count }
  pgaudit: stats(filter: $pgaudit) { count records { max } }
}`;

interface Counts {
  all: { count: number };
  pgaudit: { count: number; records: { max: number | null } };
}

/** The view's activities that come from pgAudit, which logs no labels, policies, bytes or durations. */
export interface PgauditShare {
  count: number;
  isAll: boolean;
  /** False unless the server has `pgaudit.log_rows` on. */
  hasRows: boolean;
}

/** Null when no activity of the view comes from pgAudit, and undefined while that is being counted. */
export function usePgauditShare(): PgauditShare | null | undefined {
  const { view, period, store } = useCurrentView();
  // A filter on what pgAudit does not log would hide the very activities that are to be counted.
  const kinds = view.kinds.filter((kind) => !UNLOGGED_KINDS.includes(kind));
  const all = toFilter({ ...removeDimensions(view, UNLOGGED_DIMENSIONS), kinds }, period);
  const variables = { all, pgaudit: allOf([all, { service: { eq: PGAUDIT_SERVICE } }]) };
  const { data, error } = useOperation<Counts>(store.hasPgaudit ? { query: QUERY, variables } : null);
  if (!store.hasPgaudit || error || data?.pgaudit.count === 0) return null;
  if (!data) return undefined;
  const { count, records } = data.pgaudit;
  return { count, isAll: count === data.all.count, hasRows: records.max !== null };
}

export function filtersByUnlogged({ included, kinds }: View): boolean {
  return UNLOGGED_DIMENSIONS.some((name) => included[name]) || UNLOGGED_KINDS.some((kind) => kinds.includes(kind));
}

export function describeShare({ count }: PgauditShare): string {
  return `${formatAmount(count, "activity", "activities")} from pgAudit`;
}

/** Wraps a panel's content that rests on something which pgAudit does not log, so that nothing reads as "none". */
export function NotInPgaudit({ what, children }: { what: string; children: ReactNode }): ReactNode {
  const share = usePgauditShare();
  if (share === undefined) return <Loading />;
  if (share?.isAll) return <Empty>These activities come from pgAudit, which does not log {what}.</Empty>;
  return (
    <>
      {children}
      {share && (
        <Footnote>
          Leaves out {describeShare(share)}, which does not log {what}.
        </Footnote>
      )}
    </>
  );
}
