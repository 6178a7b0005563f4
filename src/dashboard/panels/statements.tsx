import { type ReactNode, useState } from "react";
import { BarList } from "../ui/bar-list.tsx";
import { formatCount, formatDuration } from "../ui/format.ts";
import { Panel } from "../ui/panel.tsx";
import { useRowLimit } from "../ui/row-limit.tsx";
import { Empty } from "../ui/states.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { allOf } from "../view/filter.ts";
import { keysOf } from "../view/vocabulary.ts";
import { NotInPgaudit, usePgauditShare } from "./pgaudit.tsx";

const QUERY = `query CostliestStatements($filter: ActivityFilter, $orderBy: Measure, $limit: Int) {
  breakdown(filter: $filter, by: [FINGERPRINT], orderBy: $orderBy, limit: $limit) {
    key { fingerprint }
    stats { count records { sum } executionTimeMs { sum max } }
  }
}`;

interface Costs {
  count: number;
  records: { sum: number };
  executionTimeMs: { sum: number; max: number | null };
}

interface Ranking {
  label: string;
  /** Null for a statement that was not timed. */
  read(stats: Costs): number | null;
  isTime?: boolean;
}

const RANKINGS = {
  EXECUTION_TIME_SUM: {
    label: "by total time",
    read: ({ executionTimeMs }) => executionTimeMs.max && executionTimeMs.sum,
    isTime: true,
  },
  EXECUTION_TIME_MAX: { label: "by longest run", read: ({ executionTimeMs }) => executionTimeMs.max, isTime: true },
  RECORDS_SUM: { label: "by rows", read: ({ records }) => records.sum },
  COUNT: { label: "by runs", read: ({ count }) => count },
} satisfies Record<string, Ranking>;
type RankingName = keyof typeof RANKINGS;

/** Statements by their fingerprints, so that those which differ only in their values count as one. */
export function Statements({ isWide = false }): ReactNode {
  const { filter, view } = useCurrentView();
  const { limit, shown, footnote } = useRowLimit();
  const [chosen, setChosen] = useState<RankingName>();
  const untimedDefault = usePgauditShare()?.isAll ? "COUNT" : undefined;
  const orderBy = chosen ?? (view.measure === "rows" ? "RECORDS_SUM" : (untimedDefault ?? "EXECUTION_TIME_SUM"));
  const { read, isTime }: Ranking = RANKINGS[orderBy];
  const variables = { filter: allOf([filter, { fingerprint: { isNull: false } }]), orderBy };

  return (
    <Panel<{ breakdown: { key: { fingerprint: string }; stats: Costs }[] }>
      title="Costliest statements"
      className={isWide ? "wide" : "half"}
      controls={
        <select
          aria-label="Rank statements"
          value={orderBy}
          onChange={(event) => setChosen(event.target.value as RankingName)}
        >
          {keysOf(RANKINGS).map((name) => (
            <option key={name} value={name}>
              {RANKINGS[name].label}
            </option>
          ))}
        </select>
      }
      operation={{ query: QUERY, variables: { ...variables, limit } }}
      csvOperation={{ query: QUERY, variables }}
    >
      {({ breakdown }) => {
        const bars = breakdown.flatMap(({ key, stats }) => {
          const amount = read(stats);
          const detail = orderBy !== "COUNT" && <span className="runs">{formatCount(stats.count)}×</span>;
          return amount === null ? [] : { value: key.fingerprint, amount, detail, narrowing: { values: key } };
        });
        const list =
          bars.length === 0 ? (
            <Empty>{isTime ? "No timed statement matches." : "No statement matches."}</Empty>
          ) : (
            <>
              <BarList dimension="fingerprint" bars={shown(bars)} format={isTime ? formatDuration : formatCount} />
              {footnote(bars)}
            </>
          );
        return isTime ? <NotInPgaudit what="durations">{list}</NotInPgaudit> : list;
      }}
    </Panel>
  );
}
