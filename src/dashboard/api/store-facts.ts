import { hasCode, type Operation, runOperation } from "./client.ts";

/** When a set of activities begins and ends, in epoch milliseconds. */
export interface Span {
  firstSeen: number;
  lastSeen: number;
  /** Like `lastSeen`, but it leaves out activities dated in the future, unless there are no others. */
  newest: number;
}

/** What the dashboard must know before it can ask anything else. */
export interface StoreFacts extends Span {
  /** Read once, so that "the last 7 days" is one range for every panel and every click. */
  now: number;
  canReadStatements: boolean;
  canReadFindings: boolean;
  hasPgaudit: boolean;
}

export interface SpanData {
  stats: { firstSeen: string | null; lastSeen: string | null };
  past: { lastSeen: string | null };
}

/** The `service` of every activity that was read from PostgreSQL's own log. */
export const PGAUDIT_SERVICE = "pgaudit";

const SPAN = `query Span($filter: ActivityFilter, $past: ActivityFilter) {
  stats(filter: $filter) { firstSeen lastSeen }
  past: stats(filter: $past) { lastSeen }
}`;

const PGAUDIT_COUNT = `query PgauditCount { stats(filter: { service: { eq: "${PGAUDIT_SERVICE}" } }) { count } }`;

const STATEMENT_PROBE = "query CanReadStatements { activities(first: 1) { nodes { raw } } }";
const FINDINGS_PROBE = "query CanReadFindings { findings(first: 1) { nodes { id } } }";

export function spanOperation(filter: object): Operation {
  return { query: SPAN, variables: { filter, past: { ...filter, to: "now" } } };
}

/** Null when the set has no activity. */
export function toSpan({ stats, past }: SpanData): Span | null {
  if (stats.firstSeen === null || stats.lastSeen === null) return null;
  return {
    firstSeen: Date.parse(stats.firstSeen),
    lastSeen: Date.parse(stats.lastSeen),
    newest: Date.parse(past.lastSeen ?? stats.lastSeen),
  };
}

/** Null when nothing is stored. */
export async function readStoreFacts(signal: AbortSignal): Promise<StoreFacts | null> {
  const [span, pgaudit, canReadStatements, canReadFindings] = await Promise.all([
    runOperation<SpanData>(spanOperation({}), signal).then(toSpan),
    runOperation<{ stats: { count: number } }>({ query: PGAUDIT_COUNT, variables: {} }, signal),
    isAllowed(STATEMENT_PROBE, signal),
    isAllowed(FINDINGS_PROBE, signal),
  ]);
  return span && { ...span, now: Date.now(), canReadStatements, canReadFindings, hasPgaudit: pgaudit.stats.count > 0 };
}

async function isAllowed(query: string, signal: AbortSignal): Promise<boolean> {
  try {
    await runOperation({ query, variables: {} }, signal);
    return true;
  } catch (error) {
    if (hasCode(error, "FORBIDDEN")) return false;
    throw error;
  }
}
