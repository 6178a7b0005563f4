import type { ReactNode } from "react";
import { formatCompact, formatCount, formatPercent, formatPeriod } from "../ui/format.ts";
import { NarrowLink } from "../ui/link.tsx";
import { Panel } from "../ui/panel.tsx";
import { usePage } from "../view/page.tsx";
import type { Kind } from "../view/vocabulary.ts";

const QUERY = `query Totals($filter: ActivityFilter, $shift: Interval) {
  current: stats(filter: $filter) { ...Totals }
  previous: stats(filter: $filter, shift: $shift) { ...Totals }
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

interface Stats {
  count: number;
  identities: number;
  repos: number;
  records: { sum: number };
  sensitiveCount: number;
  violationCount: number;
  blockedCount: number;
  errorCount: number;
}

const TILES: { label: string; read(stats: Stats): number; kind?: Kind }[] = [
  { label: "Activities", read: (stats) => stats.count },
  { label: "Identities", read: (stats) => stats.identities },
  { label: "Repos", read: (stats) => stats.repos },
  { label: "Records returned", read: (stats) => stats.records.sum },
  { label: "Sensitive", read: (stats) => stats.sensitiveCount, kind: "sensitive" },
  { label: "Violations", read: (stats) => stats.violationCount, kind: "violations" },
  { label: "Blocked", read: (stats) => stats.blockedCount, kind: "blocked" },
  { label: "Errors", read: (stats) => stats.errorCount, kind: "errors" },
];

export function Totals(): ReactNode {
  const { filter, period } = usePage();
  const shift = period.to - period.from;
  return (
    <Panel<{ current: Stats; previous: Stats }>
      title="Totals"
      note={`against ${formatPeriod({ from: period.from - shift, to: period.from })}`}
      className="totals"
      operation={{ query: QUERY, variables: { filter, shift } }}
    >
      {({ current, previous }) => (
        <ul className="tiles">
          {TILES.map(({ label, read, kind }) => {
            const tile = <Tile label={label} now={read(current)} before={read(previous)} />;
            return <li key={label}>{kind ? <NarrowLink by={{ kind }}>{tile}</NarrowLink> : <div>{tile}</div>}</li>;
          })}
        </ul>
      )}
    </Panel>
  );
}

function Tile({ label, now, before }: { label: string; now: number; before: number }): ReactNode {
  return (
    <>
      <span className="label">{label}</span>
      <strong title={formatCount(now)}>{now < 1e9 ? formatCount(now) : formatCompact(now)}</strong>
      <span className="change" title={`${formatCount(before)} in the period before`}>
        {describeChange(now, before)}
      </span>
    </>
  );
}

function describeChange(now: number, before: number): string {
  if (now === before) return "no change";
  if (before === 0) return "none before";
  return `${now > before ? "↑" : "↓"} ${formatPercent(Math.abs(now - before) / before)} from ${formatCompact(before)}`;
}
