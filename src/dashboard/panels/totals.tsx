import type { ReactNode } from "react";
import { formatChange, formatCompact, formatCount, formatPeriod, formatTime } from "../ui/format.ts";
import { NarrowLink } from "../ui/link.tsx";
import { Footnote, Panel } from "../ui/panel.tsx";
import { Loading } from "../ui/states.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { subjectOf } from "../view/view.ts";
import type { Kind } from "../view/vocabulary.ts";
import { describeShare, usePgauditShare } from "./pgaudit.tsx";

const QUERY = `query Totals($filter: ActivityFilter, $shift: Interval, $compares: Boolean!) {
  current: stats(filter: $filter) { ...Totals }
  previous: stats(filter: $filter, shift: $shift) @include(if: $compares) { ...Totals }
}

fragment Totals on Stats {
  count
  identities: distinct(of: IDENTITY)
  repos: distinct(of: REPO)
  records { sum }
  sensitiveCount
  violationCount
  blockedCount
  errorCount
}`;

interface TotalStats {
  count: number;
  identities: number;
  repos: number;
  records: { sum: number };
  sensitiveCount: number;
  violationCount: number;
  blockedCount: number;
  errorCount: number;
}

interface Tile {
  label: string;
  read(stats: TotalStats): number;
  kind?: Kind;
  /** Left out where pgAudit always logs it. */
  inPgaudit?: "never" | "withLogRows";
}

const TILES: Tile[] = [
  { label: "Activities", read: (stats) => stats.count },
  { label: "Identities", read: (stats) => stats.identities },
  { label: "Repos", read: (stats) => stats.repos },
  { label: "Rows", read: (stats) => stats.records.sum, inPgaudit: "withLogRows" },
  { label: "Sensitive", read: (stats) => stats.sensitiveCount, kind: "sensitive", inPgaudit: "never" },
  { label: "Violations", read: (stats) => stats.violationCount, kind: "violations", inPgaudit: "never" },
  { label: "Blocked", read: (stats) => stats.blockedCount, kind: "blocked", inPgaudit: "never" },
  { label: "Errors", read: (stats) => stats.errorCount, kind: "errors" },
];

export function Totals(): ReactNode {
  const { filter, period, view, store } = useCurrentView();
  const shift = period.to - period.from;
  const before = { from: period.from - shift, to: period.from };
  // A session has no earlier period, and a custom filter may have a range of its own, which would move as well.
  const compares = store.firstSeen < before.to && subjectOf(view)?.dimension !== "session" && !view.customFilter;
  const gap = store.firstSeen > before.from ? `; the logs begin ${formatTime(store.firstSeen, view.timeZone)}` : "";
  return (
    <Panel<{ current: TotalStats; previous?: TotalStats }>
      title="Totals"
      note={compares ? `against ${formatPeriod(before, view.timeZone)}${gap}` : undefined}
      className="totals"
      operation={{ query: QUERY, variables: { filter, shift, compares } }}
    >
      {(totals) => <Tiles {...totals} />}
    </Panel>
  );
}

function Tiles({ current, previous }: { current: TotalStats; previous?: TotalStats }): ReactNode {
  const pgaudit = usePgauditShare();
  if (pgaudit === undefined) return <Loading />;
  const isUnlogged = ({ inPgaudit }: Tile): boolean =>
    pgaudit !== null && (inPgaudit === "never" || (inPgaudit === "withLogRows" && !pgaudit.hasRows));

  function content(tile: Tile): ReactNode {
    const { label, read, kind } = tile;
    if (isUnlogged(tile) && pgaudit?.isAll) {
      return (
        <div className="unknown">
          <span className="label">{label}</span>
          <strong>–</strong>
          <span className="change">
            {tile.inPgaudit === "never" ? "not logged by pgAudit" : "needs pgaudit.log_rows"}
          </span>
        </div>
      );
    }
    const amount = read(current);
    const figures = (
      <>
        <span className="label">
          {label}
          {isUnlogged(tile) && " *"}
        </span>
        <strong title={formatCount(amount)}>{amount < 1e9 ? formatCount(amount) : formatCompact(amount)}</strong>
        {previous && (
          <span className="change" title={`${formatCount(read(previous))} in the period before`}>
            {formatChange(amount, read(previous))}
          </span>
        )}
      </>
    );
    return kind ? <NarrowLink by={{ kind }}>{figures}</NarrowLink> : <div>{figures}</div>;
  }

  return (
    <>
      <ul className="tiles">
        {TILES.map((tile) => (
          <li key={tile.label}>{content(tile)}</li>
        ))}
      </ul>
      {pgaudit && !pgaudit.isAll && (
        <Footnote>* Leaves out {describeShare(pgaudit)}, which does not log this.</Footnote>
      )}
    </>
  );
}
