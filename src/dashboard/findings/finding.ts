import { HOUR, type Period } from "../view/range.ts";
import { type ActivityFilter, openPage, type Subject, type View } from "../view/view.ts";
import { enumName, FOLDERS, type Folder, SUBJECT_DIMENSIONS } from "../view/vocabulary.ts";

export type ReviewStatus = "OPEN" | "CONFIRMED" | "EXPECTED";

export interface ListedFinding {
  id: string;
  day: string;
  severity: "LOW" | "MEDIUM" | "HIGH";
  subjectDimension: string;
  subject: string;
  summary: string;
  status: ReviewStatus;
}

export interface FindingList {
  totalCount: number;
  nodes: ListedFinding[];
}

export interface Signal {
  kind: string;
  summary: string;
  expected: number | null;
  unit: "rows" | "activities" | "datasets";
  filter: ActivityFilter & { from: string; to: string };
}

export interface Review {
  time: string;
  by: string | null;
  status: ReviewStatus;
  note: string | null;
  muteUntil: string | null;
}

export interface Finding extends ListedFinding {
  signals: Signal[];
  reviews: Review[];
}

export const LIST_QUERY = `query Findings(
  $from: DateTime, $to: DateTime, $status: [ReviewStatus!], $severity: [FindingSeverity!], $subject: String, $first: Int
) {
  findings(from: $from, to: $to, status: $status, severity: $severity, subject: $subject, first: $first) {
    totalCount
    nodes { id day severity subjectDimension subject summary status }
  }
}`;

export const COUNT_QUERY = `query FindingCount(
  $from: DateTime, $to: DateTime, $status: [ReviewStatus!], $severity: [FindingSeverity!]
) {
  findings(from: $from, to: $to, status: $status, severity: $severity) { totalCount }
}`;

export const FINDING_QUERY = `query Finding($id: ID!) {
  node(id: $id) {
    ... on Finding {
      id day severity subjectDimension subject summary status
      signals { kind summary expected unit filter }
      reviews { time by status note muteUntil }
    }
  }
}`;

/** The arguments of `findings` that select a folder. */
export function folderArguments(folder: Folder): Record<string, unknown> {
  const { status, severity } = FOLDERS[folder];
  return { status, severity };
}

export function subjectOfFinding({ subjectDimension, subject }: ListedFinding): Subject {
  const dimension = SUBJECT_DIMENSIONS.find((name) => enumName(name) === subjectDimension) ?? "identity";
  return { dimension, name: subject };
}

export function isSilence({ kind }: Signal): boolean {
  return kind === "SILENT_SOURCE";
}

export function periodOf({ filter }: Signal): Period {
  return { from: Date.parse(filter.from), to: Date.parse(filter.to) };
}

/** The signal's filter without its time range. */
export function conditionsOf({ filter }: Signal): ActivityFilter {
  const { from: _from, to: _to, ...conditions } = filter;
  return conditions;
}

/** The overview of exactly the activities that a signal counted. Its time range stays free to be changed. */
export function evidenceView(view: View, finding: ListedFinding, signal: Signal): View {
  const byRows = signal.unit === "rows";
  const { from, to } = periodOf(signal);
  // A silence has no activities, so it is shown between those before and after it.
  const margin = isSilence(signal) ? 3 * HOUR : 0;
  return {
    ...openPage(view, "overview"),
    range: { from: from - margin, to: to + margin },
    customFilter: conditionsOf(signal),
    measure: byRows ? "rows" : undefined,
    order: byRows ? "rows" : "oldest",
    finding: finding.id,
  };
}

/** The inbox with a finding open, in a folder that lists it. */
export function inboxView(view: View, finding: ListedFinding): View {
  const isToReview = finding.status === "OPEN" && finding.severity !== "LOW";
  return { ...openPage(view, "findings"), folder: isToReview ? undefined : "all", finding: finding.id };
}

/** An enum's value as words: BULK_READ is "Bulk read". */
export function toWords(name: string): string {
  return name.charAt(0) + name.slice(1).toLowerCase().replaceAll("_", " ");
}

/** The summary for a place where the subject's name already stands beside it. */
export function summaryAfterName({ subject, summary }: ListedFinding): string {
  const rest = summary.startsWith(`${subject} `) ? summary.slice(subject.length + 1) : summary;
  return rest.charAt(0).toUpperCase() + rest.slice(1);
}
