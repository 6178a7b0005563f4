import type { ReactNode } from "react";
import { useOperation } from "../api/use-operation.ts";
import { formatUtcDay } from "../ui/format.ts";
import { ViewLink } from "../ui/link.tsx";
import { Severity } from "../ui/severity.tsx";
import { Answer, Empty } from "../ui/states.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { DAY } from "../view/range.ts";
import { openPage } from "../view/view.ts";
import { DIMENSIONS } from "../view/vocabulary.ts";
import { evidenceView, FINDING_QUERY, type Finding, subjectOfFinding, toWords } from "./finding.ts";
import { Reviews } from "./reviews.tsx";
import { SignalChart } from "./signal-chart.tsx";

export function FindingDetail({ id, nextId }: { id: string; nextId: string | undefined }): ReactNode {
  const { view } = useCurrentView();
  const result = useOperation<{ node: Finding | null }>({ query: FINDING_QUERY, variables: { id } });
  return (
    <section className="panel finding" aria-label="Finding" aria-busy={result.isFetching}>
      <nav aria-label="Other findings">
        <ViewLink className="action back" to={{ ...view, finding: undefined }}>
          ← All findings
        </ViewLink>
        {nextId && (
          <ViewLink className="action" to={{ ...view, finding: nextId }}>
            Next finding →
          </ViewLink>
        )}
      </nav>
      <Answer result={result}>
        {({ node }) =>
          node?.signals ? (
            <Contents finding={node} />
          ) : (
            <Empty>There is no such finding. Later records may have corrected it, or its day was pruned.</Empty>
          )
        }
      </Answer>
    </section>
  );
}

function Contents({ finding }: { finding: Finding }): ReactNode {
  const { view } = useCurrentView();
  const subject = subjectOfFinding(finding);
  const dayEnd = Date.parse(finding.day) + DAY;
  const subjectPage = { ...openPage(view, subject), range: { from: dayEnd - 7 * DAY, to: dayEnd } };
  return (
    <>
      <div className="subject">
        <p className="note">
          <Severity level={finding.severity.toLowerCase()} /> {DIMENSIONS[subject.dimension]} ·{" "}
          {formatUtcDay(finding.day)} (UTC) ·{" "}
          {finding.status === "OPEN" ? "not reviewed" : finding.status.toLowerCase()}
        </p>
        <h2>
          <ViewLink to={subjectPage} title="Open its page">
            <bdi>{finding.subject}</bdi>
          </ViewLink>
        </h2>
      </div>
      {finding.signals.map((signal) => (
        <article key={signal.kind + signal.summary} className="signal">
          <header>
            <h3>{toWords(signal.kind)}</h3>
            <p>{signal.summary}</p>
            <ViewLink className="button" to={evidenceView(view, finding, signal)}>
              See the evidence
            </ViewLink>
          </header>
          <SignalChart signal={signal} />
        </article>
      ))}
      <Reviews finding={finding} />
    </>
  );
}
