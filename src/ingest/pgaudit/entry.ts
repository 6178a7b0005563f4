import type { AuditRow } from "./audit-row.ts";

/** What an entry says of the process that wrote it. Each form of the log gives a different subset. */
export interface Origin {
  pid: string;
  sessionId?: string;
  /** The instance, where the log names it. */
  server?: string;
  user?: string;
  database?: string;
  host?: string;
  port?: number;
  application?: string;
  /** The prefix has a place for the user, and it is empty: this process serves no client. */
  isBackground?: boolean;
}

/** The rest of an entry, under the names that jsonlog uses. This is what an activity keeps of it. */
export interface EntryFields {
  timestamp: string;
  error_severity: string;
  message: string;
  line_num?: number;
  vxid?: string;
  ps?: string;
  state_code?: string;
  context?: string;
  statement?: string;
  cursor_position?: number;
  /** Cloud SQL cuts a long statement into entries that are numbered from 1. */
  chunk_index?: number;
  /** Without line numbers: counts the events of one process that share a timestamp and a message. */
  repetition?: number;
  [other: string]: unknown;
}

/** One message of the server, in whichever form it was written. */
export interface LogEntry {
  line: number;
  origin: Origin;
  fields: EntryFields;
  /** The text that it was read from, for a reject. */
  text: string;
  /** No line has followed it yet, so its STATEMENT line may be in the next file or request. */
  mayBeCut?: boolean;
}

/** One of pgAudit's entries, with its message parsed. */
export interface AuditEntry {
  fields: EntryFields;
  audit: AuditRow;
}

/** Receives what the parsers of the log's forms find. */
export interface EntrySink {
  entry(entry: LogEntry): void;
  reject(line: number, cause: string, text: string): void;
}

/** PostgreSQL writes "[unknown]" for a name that the client has not sent. */
export function known(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" && value !== "[unknown]" ? value : undefined;
}

/** A session id is the process's start in epoch seconds and its id, both in hexadecimal. */
export function splitSessionId(sessionId: string): { startSeconds: number; pid: string } | undefined {
  const [, start, pid = ""] = /^([\da-f]{1,9})\.([\da-f]{1,8})$/.exec(sessionId) ?? [];
  return start ? { startSeconds: Number.parseInt(start, 16), pid: String(Number.parseInt(pid, 16)) } : undefined;
}
