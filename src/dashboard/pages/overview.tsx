import type { ReactNode } from "react";
import { Activities } from "../activities/list.tsx";
import { EvidenceHeading, LatestFindings } from "../findings/panels.tsx";
import { Hours } from "../panels/hours.tsx";
import { Labels } from "../panels/labels.tsx";
import { Statements } from "../panels/statements.tsx";
import { Timeline } from "../panels/timeline.tsx";
import { FailedConnections, TopApplications, TopDatasets, TopIdentities, TopRepos } from "../panels/top.tsx";
import { Totals } from "../panels/totals.tsx";
import { Violations } from "../panels/violations.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { hasFilters } from "../view/view.ts";

export function Overview(): ReactNode {
  const { view, store } = useCurrentView();
  // Whoever follows a link to evidence, or searches for a statement, came for the activities themselves.
  const listsFirst = Boolean(view.customFilter || view.search);
  return (
    <>
      {store.canReadFindings && view.finding && <EvidenceHeading id={view.finding} />}
      {/* Findings do not follow the filters, so a narrowed page does without them. */}
      {store.canReadFindings && !hasFilters(view) && <LatestFindings />}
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
