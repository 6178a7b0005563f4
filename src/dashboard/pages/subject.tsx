import type { ReactNode } from "react";
import { Activities, SkipToActivities } from "../activities/list.tsx";
import { toSpan } from "../api/store-facts.ts";
import { SubjectFindings } from "../findings/panels.tsx";
import { Hours } from "../panels/hours.tsx";
import { Labels } from "../panels/labels.tsx";
import { Sessions } from "../panels/sessions.tsx";
import { Statements } from "../panels/statements.tsx";
import { Timeline } from "../panels/timeline.tsx";
import {
  FailedConnections,
  TopAccessTypes,
  TopApplications,
  TopClientHosts,
  TopDatasets,
  TopIdentities,
  TopRepos,
} from "../panels/top.tsx";
import { Totals } from "../panels/totals.tsx";
import { Violations } from "../panels/violations.tsx";
import { Answer, Empty } from "../ui/states.tsx";
import { useCurrentView, useSubjectSpan } from "../view/current-view.tsx";
import type { Subject } from "../view/view.ts";
import { DIMENSIONS } from "../view/vocabulary.ts";
import { SubjectFacts } from "./subject-facts.tsx";

/** The page of one identity, repo, dataset, session, client host or sidecar. */
export function SubjectPage({ subject }: { subject: Subject }): ReactNode {
  const { dimension, name } = subject;
  const result = useSubjectSpan(subject);
  const span = result.data && toSpan(result.data);
  return (
    <>
      <header className="subject">
        <p className="note">{DIMENSIONS[dimension]}</p>
        <h2 tabIndex={-1} ref={focusWhenShown}>
          <bdi>{name}</bdi>
        </h2>
        <SkipToActivities />
        {span && <SubjectFacts subject={subject} span={span} />}
      </header>
      <Answer result={result}>
        {() => {
          if (!span) return <Empty>No activity has this {DIMENSIONS[dimension].toLowerCase()}.</Empty>;
          return dimension === "session" ? <SessionPanels /> : <SubjectPanels subject={subject} />;
        }}
      </Answer>
    </>
  );
}

/** The link that led here is gone, and the focus would be lost with it. */
function focusWhenShown(heading: HTMLElement | null): void {
  heading?.focus({ preventScroll: true });
}

function SessionPanels(): ReactNode {
  return (
    <>
      <Totals />
      <Activities />
      <Timeline />
      <Statements />
      <TopDatasets />
      <Violations />
    </>
  );
}

function SubjectPanels({ subject }: { subject: Subject }): ReactNode {
  const { store, view } = useCurrentView();
  const { dimension } = subject;
  return (
    <>
      {store.canReadFindings && dimension !== "dataset" && <SubjectFindings subject={subject} />}
      <Totals />
      <Timeline />
      {view.search && <Activities />}
      {/* Four lists fill the row. One of the subject's own dimension would hold only the subject. */}
      {dimension !== "identity" && <TopIdentities />}
      {dimension !== "repo" && <TopRepos />}
      {dimension === "dataset" ? <TopAccessTypes /> : <TopDatasets />}
      <TopApplications />
      {(dimension === "identity" || dimension === "repo") && <TopClientHosts />}
      <Sessions />
      <Hours />
      <Labels />
      <Violations />
      <FailedConnections />
      <Statements isWide />
      {!view.search && <Activities />}
    </>
  );
}
