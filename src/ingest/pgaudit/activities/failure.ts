// Without `pgaudit.log_rows`, a query is logged when it starts, and its error afterwards. Nothing links the two, and an
// error can as well belong to a later run of the same text that failed before pgAudit saw it.
import type { EntryFields } from "../entry.ts";
import { type Draft, statementOf } from "./draft.ts";

/** pgAudit logs these before they run, whatever its settings. */
const ALWAYS_LOGGED_FIRST = new Set(["DO", "CREATE EXTENSION", "ALTER EXTENSION"]);
const QUERIES = new Set(["SELECT", "INSERT", "UPDATE", "DELETE", "MERGE", "???", "UNKNOWN"]);
const BEFORE_EXECUTION =
  /^(?:permission denied for |current transaction is aborted|bind message |cached plan must not )/;

/** False if the error came from parsing, binding or the check of privileges, which all precede pgAudit's entry. */
export function mayFollowAuditEntry({ message, context, cursor_position }: EntryFields): boolean {
  if (cursor_position !== undefined) return false;
  return context ? !/^(?:unnamed portal|portal ".*") parameter \$/.test(context) : !BEFORE_EXECUTION.test(message);
}

/** Whether the error ended this statement, which is the last that its session logged. */
export function isFailureOf(draft: Draft, error: EntryFields): boolean {
  if (draft.event || !error.statement || !mayFollowAuditEntry(error)) return false;
  const wasRunning = draft.audits.every(
    ({ audit }) => ALWAYS_LOGGED_FIRST.has(audit.command) || (QUERIES.has(audit.command) && audit.rows === undefined),
  );
  const transaction = draft.audits[0]?.fields.vxid;
  // A DO block can commit, and then goes on in another transaction.
  const isOtherTransaction = !error.context && transaction && error.vxid && transaction !== error.vxid;
  const statement = statementOf(draft);
  return wasRunning && !isOtherTransaction && statement !== undefined && isStatementIn(error.statement, statement);
}

/** An error gives all that the client sent. Newer versions of pgAudit give only the one statement, trimmed. */
function isStatementIn(sent: string, statement: string): boolean {
  const isCutAtLineBreak = statement.startsWith(`${sent}\n`);
  if (sent === statement || isCutAtLineBreak) return true;
  const at = sent.indexOf(statement);
  if (at < 0) return false;
  const before = sent.slice(0, at).trimEnd();
  const after = sent.slice(at + statement.length).trimStart();
  // From PostgreSQL 18 on, a statement's text starts after the comments before it.
  const startsThere = before === "" || before.endsWith(";") || /^\s*(?:--|\/\*)/.test(before);
  return startsThere && (after === "" || after.startsWith(";"));
}
