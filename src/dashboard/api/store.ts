import { hasCode, runOperation } from "./client.ts";

/** What the page must know before it can ask anything else. Times are epoch milliseconds. */
export interface StoreFacts {
  /** Read once, so that "the last 7 days" is one range for every panel and every click. */
  now: number;
  firstSeen: number;
  lastSeen: number;
  /** Leaves out activities dated in the future, unless there are no others. */
  newest: number;
  canReadStatements: boolean;
}

const SPAN = `query Span {
  stats { firstSeen lastSeen }
  past: stats(filter: { to: "now" }) { lastSeen }
}`;

const STATEMENT_PROBE = "query CanReadStatements { activities(first: 1) { nodes { raw } } }";

interface Span {
  stats: { firstSeen: string | null; lastSeen: string | null };
  past: { lastSeen: string | null };
}

/** Null when nothing is stored. */
export async function readStoreFacts(signal: AbortSignal): Promise<StoreFacts | null> {
  const [{ stats, past }, canReadStatements] = await Promise.all([
    runOperation<Span>({ query: SPAN, variables: {} }, signal),
    probeStatements(signal),
  ]);
  if (stats.firstSeen === null || stats.lastSeen === null) return null;
  return {
    now: Date.now(),
    firstSeen: Date.parse(stats.firstSeen),
    lastSeen: Date.parse(stats.lastSeen),
    newest: Date.parse(past.lastSeen ?? stats.lastSeen),
    canReadStatements,
  };
}

async function probeStatements(signal: AbortSignal): Promise<boolean> {
  try {
    await runOperation({ query: STATEMENT_PROBE, variables: {} }, signal);
    return true;
  } catch (error) {
    if (hasCode(error, "FORBIDDEN")) return false;
    throw error;
  }
}
