import { isLogged } from "../audit-row.ts";
import type { AuditEntry, EntryFields } from "../entry.ts";
import { digestOf, kindOf } from "./events.ts";
import type { LoggedConnection } from "./sessions.ts";

/** The server process that an activity came from. */
export interface Process {
  idPrefix: string;
  /** The name that the user gave the server. */
  repo: string | undefined;
}

/** An activity before it is written as JSON: the entries of one substatement, one event, or both if it failed. */
export interface Draft extends Process {
  connection: LoggedConnection;
  /** Of its earliest entry. */
  time: number;
  audits: AuditEntry[];
  /** An error, a login, a failed login or a disconnection. */
  event: EntryFields | undefined;
}

export function activityIdOf({ idPrefix, audits: [first], event, time }: Draft): string {
  if (event && !first) return eventId(idPrefix, event, time);
  return `${idPrefix}${first?.audit.statementId}.${first?.audit.substatementId}`;
}

/** What follows a # depends on the log's form, and is left out when a stored activity is looked up. */
export function eventId(idPrefix: string, event: EntryFields, time: number): string {
  const name = `${idPrefix}${kindOf(event) === "error" ? "error" : "connection"}:${time / 1000}:${digestOf(event)}`;
  if (event.line_num !== undefined) return `${name}#line${event.line_num}`;
  // A whole second can hold thousands of equal errors, and each would be compared with all the others.
  const isWholeSecond = !event.timestamp.includes(".");
  return `${name}${isWholeSecond ? ":" : "#"}${event.repetition ?? 1}`;
}

/** The statement's text, if pgAudit or the error gives it. */
export function statementOf({ audits, event }: Draft): string | undefined {
  if (audits[0]?.fields.chunk_index !== undefined) return joinChunks(audits);
  let longest: string | undefined;
  // An entry that was cut holds only the beginning.
  for (const { audit } of audits) {
    if (audit.statement.length > (longest?.length ?? 0) && isLogged(audit.statement)) longest = audit.statement;
  }
  return longest ?? event?.statement;
}

function joinChunks(audits: AuditEntry[]): string | undefined {
  const chunks = new Map<number, string>();
  for (const { fields, audit } of audits)
    if (isLogged(audit.statement)) chunks.set(fields.chunk_index ?? 0, audit.statement);
  const ordered = [...chunks].sort(([a], [b]) => a - b);
  return ordered.map(([, text]) => text).join("") || undefined;
}
