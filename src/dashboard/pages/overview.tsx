import type { ReactNode } from "react";
import { Activities } from "../activities/list.tsx";
import { Hours } from "../panels/hours.tsx";
import { Labels } from "../panels/labels.tsx";
import { Statements } from "../panels/statements.tsx";
import { Timeline } from "../panels/timeline.tsx";
import { FailedConnections, TopApplications, TopDatasets, TopIdentities, TopRepos } from "../panels/top.tsx";
import { Totals } from "../panels/totals.tsx";
import { Violations } from "../panels/violations.tsx";
import { useCurrentView } from "../view/current-view.tsx";

export function Overview(): ReactNode {
  const { view } = useCurrentView();
  // Whoever follows a link to evidence, or searches for a statement, came for the activities themselves.
  const listsFirst = Boolean(view.customFilter || view.search);
  return (
    <>
      <Totals />
      <Timeline />
      {listsFirst && <Activities />}
      <TopIdentities />
      <TopRepos />
      <TopDatasets />
      <TopApplications />
      <Labels />
      <Violations />
      <FailedConnections />
      <Statements />
      <Hours />
      {!listsFirst && <Activities />}
    </>
  );
}
