import { graphql } from "graphql";
import { LEAST_HISTORY_DAYS } from "../../detect/history.ts";
import { updateFindings } from "../../detect/judge.ts";
import { createContext } from "../../graphql/execution/context.ts";
import { schema } from "../../graphql/schema.ts";
import { FINDING_SEVERITIES, type FindingSeverity, type ReviewStatus } from "../../model/findings.ts";
import { readDayStates } from "../../query/findings/judged-days.ts";
import { toCsv } from "../../server/csv/to-csv.ts";
import type { Store } from "../../store/store.ts";
import { countOf } from "../output/format.ts";
import { print, printCsv, printJson, say } from "../output/terminal.ts";

export interface FindingsOptions {
  from?: string;
  to?: string;
  severity?: FindingSeverity[];
  status?: ReviewStatus[];
  kind?: string[];
  subject?: string;
  failOn?: FindingSeverity;
  format: "table" | "json" | "csv";
}

const PAGE = `query (
  $from: DateTime, $to: DateTime, $severity: [FindingSeverity!], $status: [ReviewStatus!], $kind: [SignalKind!],
  $subject: String, $after: String
) {
  findings(
    from: $from, to: $to, severity: $severity, status: $status, kind: $kind, subject: $subject, first: 100, after: $after
  ) {
    nodes {
      id day from to severity status subjectDimension subject summary
      signals { kind summary observed expected unit filter }
    }
    pageInfo { hasNextPage endCursor }
  }
}`;

const CSV_COLUMNS = [
  "day",
  "severity",
  "status",
  "subjectDimension",
  "subject",
  "kinds",
  "summary",
  "from",
  "to",
  "id",
];

/** The fields of a finding that this file itself reads. */
interface ListedFinding {
  day: string;
  severity: FindingSeverity;
  status: ReviewStatus;
  subject: string;
  summary: string;
  signals: { kind: string }[];
}

interface FindingPage {
  nodes: ListedFinding[];
  pageInfo: { hasNextPage: boolean; endCursor: string };
}

async function readFindings(store: Store, options: FindingsOptions): Promise<ListedFinding[]> {
  const findings: ListedFinding[] = [];
  let after: string | undefined;
  do {
    const variableValues = { ...options, after };
    const result = await graphql({ schema, source: PAGE, variableValues, contextValue: createContext({ store }) });
    if (result.errors) throw result.errors[0]?.originalError ?? result.errors[0];
    const { nodes, pageInfo } = (result.data as { findings: FindingPage }).findings;
    findings.push(...nodes);
    after = pageInfo.hasNextPage ? pageInfo.endCursor : undefined;
  } while (after);
  return findings;
}

async function printFindings(findings: ListedFinding[], format: FindingsOptions["format"]): Promise<void> {
  if (format === "json") return printJson(findings);
  const rows = findings.map((finding) => ({
    ...finding,
    day: finding.day.slice(0, "2026-01-01".length),
    kinds: finding.signals.map(({ kind }) => kind).join(" "),
  }));
  if (format === "csv") {
    const iterate = async function* () {
      yield* rows;
    };
    return printCsv(toCsv({ columns: CSV_COLUMNS, warnings: [], [Symbol.asyncIterator]: iterate }));
  }
  if (rows.length === 0) return say("No findings.");
  const { formatTable } = await import("../output/table.ts");
  await print(
    formatTable(
      rows.map(({ day, severity, status, subject, summary }) => ({ day, severity, status, subject, summary })),
    ),
  );
}

export async function listFindings(store: Store, options: FindingsOptions): Promise<void> {
  // An import that was killed leaves days unjudged, which would pass for days without findings.
  if (!store.isReplica) await updateFindings(store);
  const findings = await readFindings(store, options);
  await printFindings(findings, options.format);

  const { length: days } = await readDayStates(createContext({ store }).reader);
  if (days <= LEAST_HISTORY_DAYS) {
    say(
      `The store has activities on ${countOf(days, "day")}. Most signals need ${LEAST_HISTORY_DAYS} earlier days ` +
        "to know what is usual, so they are not raised yet.",
    );
  }

  if (!options.failOn) return;
  const failing = FINDING_SEVERITIES.slice(FINDING_SEVERITIES.indexOf(options.failOn));
  const { length: open } = findings.filter(({ status, severity }) => status === "OPEN" && failing.includes(severity));
  if (open > 0) throw new Error(`${countOf(open, "open finding is", "open findings are")} ${failing.join(" or ")}.`);
}
