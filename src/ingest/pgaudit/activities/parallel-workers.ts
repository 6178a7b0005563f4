import type { AuditRow } from "../audit-row.ts";
import type { LogEntry } from "../entry.ts";
import type { EntryKind } from "./events.ts";
import type { Session } from "./sessions.ts";

/** Each worker of a parallel query logs its leader's error again, and with older pgAudit its statement too. */
export function isFromParallelWorker(
  { origin, fields }: LogEntry,
  kind: EntryKind,
  audit: AuditRow | undefined,
  findSession: () => Session | undefined,
): boolean {
  if (fields.backend_type) return fields.backend_type === "parallel worker";
  if (!origin.isBackground || findSession()?.isClosed === false) return false;
  // A scheduled job has no client either. Unlike a job, a worker runs one statement, which only reads tables.
  if (!audit) return kind === "error";
  const isRead = audit.auditClass === "READ" || audit.command === "???";
  return audit.statementId === 1 && isRead && (audit.objectName !== "" || /\bfrom\b/i.test(audit.statement));
}
