import type { ReactNode } from "react";
import { Activities } from "../activities/list.tsx";
import { toSpan } from "../api/store-facts.ts";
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
import { useSubjectSpan } from "../view/current-view.tsx";
import type { Subject } from "../view/view.ts";
import { DIMENSIONS, type SubjectDimension } from "../view/vocabulary.ts";
import { SubjectFacts } from "./subject-facts.tsx";

/** Four lists of what each kind of subject has to do with. A session has too few values for them. */
const TOP_LISTS: Record<Exclude<SubjectDimension, "session">, (() => ReactNode)[]> = {
  identity: [TopRepos, TopDatasets, TopApplications, TopClientHosts],
  repo: [TopIdentities, TopDatasets, TopApplications, TopClientHosts],
  dataset: [TopIdentities, TopRepos, TopApplications, TopAccessTypes],
  clientHost: [TopIdentities, TopRepos, TopDatasets, TopApplications],
  sidecar: [TopIdentities, TopRepos, TopDatasets, TopApplications],
};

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
        {span && <SubjectFacts subject={subject} span={span} />}
      </header>
      <Answer result={result}>
        {() => {
          if (!span) return <Empty>No activity has this {DIMENSIONS[dimension].toLowerCase()}.</Empty>;
          return dimension === "session" ? <SessionPanels /> : <SubjectPanels topLists={TOP_LISTS[dimension]} />;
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

function SubjectPanels({ topLists }: { topLists: (() => ReactNode)[] }): ReactNode {
  return (
    <>
      <Totals />
      <Timeline />
      {topLists.map((TopList, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: A page's lists never change their order.
        <TopList key={index} />
      ))}
      <Activities />
      <Sessions />
      <Statements />
      <Labels />
      <Violations />
      <FailedConnections />
      <Hours />
    </>
  );
}
