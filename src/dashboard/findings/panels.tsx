import type { ReactNode } from "react";
import { useOperation } from "../api/use-operation.ts";
import { formatAmount, formatCount, formatUtcDay } from "../ui/format.ts";
import { ViewLink } from "../ui/link.tsx";
import { Footnote, Panel } from "../ui/panel.tsx";
import { useRowLimit } from "../ui/row-limit.tsx";
import { Severity } from "../ui/severity.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { isoPeriod } from "../view/range.ts";
import { openPage, type Subject } from "../view/view.ts";
import {
  COUNT_QUERY,
  FINDING_QUERY,
  type Finding,
  type FindingList,
  folderArguments,
  inboxView,
  LIST_QUERY,
  subjectOfFinding,
  summaryAfterName,
} from "./finding.ts";
import { NothingToReview } from "./nothing-to-review.tsx";
import { FindingRows } from "./rows.tsx";

const SHOWN_ON_OVERVIEW = 4;

/** How many findings of the page's range wait for a review. */
export function ToReviewBadge(): ReactNode {
  const { store, period } = useCurrentView();
  const operation = { query: COUNT_QUERY, variables: { ...isoPeriod(period), ...folderArguments("open") } };
  const { data } = useOperation<{ findings: { totalCount: number } }>(store.canReadFindings ? operation : null);
  const count = data?.findings.totalCount;
  return count ? (
    <span className="badge danger" title="To review in this time range">
      {formatCount(count)}
    </span>
  ) : null;
}

/** The newest findings that wait for a review, at the top of the overview. */
export function LatestFindings(): ReactNode {
  const { view, period } = useCurrentView();
  const variables = { ...isoPeriod(period), ...folderArguments("open"), first: SHOWN_ON_OVERVIEW };
  return (
    <Panel<{ findings: FindingList }>
      title="Findings"
      note="what was unusual, and deserves a look"
      className="findings"
      operation={{ query: LIST_QUERY, variables }}
    >
      {({ findings: { nodes, totalCount } }) => (
        <>
          {totalCount === 0 && <NothingToReview />}
          <FindingRows findings={nodes} linkTo={(finding) => inboxView(view, finding)} />
          {totalCount > nodes.length && (
            <Footnote>
              <ViewLink className="link" to={openPage(view, "findings")}>
                {formatAmount(totalCount - nodes.length, "more finding")} to review →
              </ViewLink>
            </Footnote>
          )}
        </>
      )}
    </Panel>
  );
}

/** Every finding about one subject, whatever the page's range. */
export function SubjectFindings({ subject }: { subject: Subject }): ReactNode {
  const { view } = useCurrentView();
  const { limit, shown, footnote } = useRowLimit();
  return (
    <Panel<{ findings: FindingList }>
      title="Findings"
      note="of all time"
      className="findings"
      operation={{ query: LIST_QUERY, variables: { subject: subject.name, first: limit } }}
      coversAllTime
    >
      {({ findings: { nodes } }) => {
        // The API matches by name alone, and a repo and an account can share one.
        const own = shown(nodes).filter((finding) => subjectOfFinding(finding).dimension === subject.dimension);
        return (
          <>
            {own.length === 0 && <p className="note">Nothing unusual was found.</p>}
            <FindingRows findings={own} linkTo={(finding) => inboxView({ ...view, range: "all" }, finding)} />
            {footnote(nodes)}
          </>
        );
      }}
    </Panel>
  );
}

/** Stands over a finding's evidence, and leads back to the finding. */
export function EvidenceHeading({ id }: { id: string }): ReactNode {
  const { view } = useCurrentView();
  const { data } = useOperation<{ node: Finding | null }>({ query: FINDING_QUERY, variables: { id } });
  const finding = data?.node;
  if (!finding?.signals) return null;
  return (
    <header className="subject evidence">
      <p className="note">
        Evidence for a finding of {formatUtcDay(finding.day)} <Severity level={finding.severity.toLowerCase()} />
      </p>
      <h2>
        <bdi>{finding.subject}</bdi>
      </h2>
      <p>
        {summaryAfterName(finding)}{" "}
        <ViewLink className="link" to={inboxView(view, finding)}>
          Review it →
        </ViewLink>
      </p>
    </header>
  );
}
