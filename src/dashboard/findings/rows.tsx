import type { ReactNode } from "react";
import { cellProps } from "../ui/arrow-keys.ts";
import { formatUtcDay } from "../ui/format.ts";
import { ViewLink } from "../ui/link.tsx";
import { Severity } from "../ui/severity.tsx";
import type { View } from "../view/view.ts";
import { type ListedFinding, summaryAfterName } from "./finding.ts";

interface FindingRowsProps {
  findings: ListedFinding[];
  openId?: string;
  linkTo(finding: ListedFinding): View;
}

export function FindingRows({ findings, openId, linkTo }: FindingRowsProps): ReactNode {
  const tabStop = findings.find(({ id }) => id === openId) ?? findings[0];
  return (
    <ol className="finding-rows" data-cells>
      {findings.map((finding, row) => (
        <li key={finding.id}>
          <ViewLink
            to={linkTo(finding)}
            aria-current={finding.id === openId}
            {...cellProps(row, 0, finding === tabStop)}
          >
            <Severity level={finding.severity.toLowerCase()} />
            <bdi className="who">{finding.subject}</bdi>
            <span className="summary">{summaryAfterName(finding)}</span>
            <span className="note">
              {finding.status !== "OPEN" && `${finding.status.toLowerCase()} · `}
              {formatUtcDay(finding.day)}
            </span>
          </ViewLink>
        </li>
      ))}
    </ol>
  );
}
