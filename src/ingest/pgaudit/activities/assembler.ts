import { type LogItem, SKIPPED } from "../../log-item.ts";
import type { Mergeable, Merging } from "../../merging.ts";
import { type AuditRow, isLogged, parseAuditRow } from "../audit-row.ts";
import type { LogEntry } from "../entry.ts";
import { type LogClock, MICROS_PER_SECOND } from "../log-time.ts";
import { activityIdOf, type Draft, eventId } from "./draft.ts";
import { digestOf, type EntryKind, kindOf, withClientInMessage } from "./events.ts";
import { isFailureOf, mayFollowAuditEntry } from "./failure.ts";
import { mergeWithStored } from "./merge.ts";
import { isFromParallelWorker } from "./parallel-workers.ts";
import { writeRecord } from "./record.ts";
import { countRepetition, type SourceOutline } from "./repetitions.ts";
import { type Session, type Sessions, STATEMENT_SPREAD } from "./sessions.ts";

/** How far before an error its statement is looked for in the store, if this run has not seen it. */
const FAILURE_LOOK_BACK = 60 * MICROS_PER_SECOND;
/** When this much has been taken in, the sessions that have been quiet meanwhile give up what they hold. */
const HELD_CHARACTERS = 8 * 2 ** 20;
const ENTRY_OVERHEAD = 500;
const MAX_WAITING_ERROR = 2048;
const PATH = "PostgreSQL's log";
const BAD_AUDIT_ROW = "pgAudit's message is cut short, or is not the CSV row that pgAudit writes";

/** A draft that more entries may join. */
interface OpenDraft extends Draft {
  line: number;
  /** The times between which a stored part of it would start. */
  from: number;
  to: number;
  eventTime?: number;
  /** It is an error whose statement may be stored already. */
  needsLastStatement?: boolean;
}

/** What is held back for one session. */
interface Held {
  /** Substatement 1. It waits for the whole statement, because an error belongs to it. */
  top?: OpenDraft;
  /** The latest of the other substatements. */
  nested?: OpenDraft;
  /** This reader has seen what the session did last, so an error need not be looked up. */
  isLastStepKnown: boolean;
  isRecent: boolean;
}

export interface AssemblerOptions {
  repo: string | undefined;
  clock: LogClock;
  sessions: Sessions;
  report(item: LogItem): void;
}

/** Gathers the entries of one source into activities. Whatever it reports too early, the store joins with the rest. */
export class Assembler {
  readonly #options: AssemblerOptions;
  readonly #held = new Map<Session, Held>();
  #takenIn = 0;
  readonly #source: SourceOutline = { firstEntry: "", firstTime: 0, lastTime: 0 };

  constructor(options: AssemblerOptions) {
    this.#options = options;
  }

  /** `stream` tells apart the logs that one source interleaves. */
  add(entry: LogEntry, stream: string): void {
    const { clock, sessions, report } = this.#options;
    const { fields, origin, line, text } = entry;
    const kind = kindOf(fields);
    const audit = kind === "audit" ? parseAuditRow(fields.message) : undefined;
    const findSession = () => sessions.find(this.#scope(entry, stream), origin);
    if (!kind || isFromParallelWorker(entry, kind, audit, findSession)) {
      report(SKIPPED);
      return;
    }
    const time = clock.read(fields.timestamp, origin.sessionId, fields.session_start);
    if (typeof time === "string") report({ kind: "rejected", line, cause: time, text });
    else if (kind === "audit" && !audit) report({ kind: "rejected", line, cause: BAD_AUDIT_ROW, text });
    else this.#addToSession(entry, stream, time, kind, audit);
  }

  #addToSession(entry: LogEntry, stream: string, time: number, kind: EntryKind, audit: AuditRow | undefined): void {
    const { repo, sessions, report } = this.#options;
    const { fields, text } = entry;
    // The session id holds the same time.
    if (entry.origin.sessionId && fields.session_start) fields.session_start = undefined;

    const origin = withClientInMessage(entry.origin, kind, fields.message);
    const session = sessions.enter(this.#scope(entry, stream), repo, origin, time, kind, audit);
    if (this.#source.firstEntry === "") {
      Object.assign(this.#source, { firstEntry: `${origin.pid} ${time} ${digestOf(fields)}`, firstTime: time });
    }
    this.#source.lastTime = time;
    if (audit) this.#addAudit(session, entry, time, audit);
    else if (kind === "arrival") report(SKIPPED);
    else this.#addEvent(session, entry, time, kind);
    session.lastTime = Math.max(session.lastTime, time);

    this.#takenIn += text.length + ENTRY_OVERHEAD;
    if (this.#takenIn > HELD_CHARACTERS) this.releaseQuiet();
  }

  /** Takes a DETAIL, STATEMENT or similar line that did not follow its entry directly. */
  addField(stray: LogEntry, stream: string, field: string, value: string): void {
    const session = this.#options.sessions.find(this.#scope(stray, stream), stray.origin);
    const error = session?.errorWithoutStatement;
    if (!session || error?.fields.timestamp !== stray.fields.timestamp) {
      this.#options.report(SKIPPED);
      return;
    }
    error.fields[field] = value;
    if (field !== "statement") return;
    const held = this.#held.get(session);
    if (held) held.isLastStepKnown = false;
    this.add({ ...error, line: stray.line }, stream);
  }

  /** Reports what sessions hold that have logged nothing since the last call. */
  releaseQuiet(): void {
    this.#takenIn = 0;
    for (const [session, held] of this.#held) {
      if (held.isRecent) held.isRecent = false;
      else this.#releaseEarly(session, held);
    }
  }

  releaseAll(): void {
    for (const [session, held] of this.#held) this.#releaseEarly(session, held);
  }

  #scope({ origin }: LogEntry, stream: string): string {
    return `${this.#options.repo ?? ""}\n${origin.server ?? stream}`;
  }

  #hold(session: Session): Held {
    let held = this.#held.get(session);
    if (!held) {
      held = { top: undefined, nested: undefined, isLastStepKnown: false, isRecent: true };
      this.#held.set(session, held);
    }
    held.isRecent = true;
    return held;
  }

  #open({ idPrefix, connection }: Session, line: number, time: number): OpenDraft {
    const { repo } = this.#options;
    return { idPrefix, repo, connection, time, audits: [], event: undefined, line, from: time, to: time };
  }

  #addAudit(session: Session, { fields, line }: LogEntry, time: number, audit: AuditRow): void {
    const { statementId, substatementId } = audit;
    const isFirstOfSession = !this.#held.has(session);
    const held = this.#hold(session);
    const slot = substatementId === 1 ? "top" : "nested";
    const last = session.lastAudit;
    let draft = held[slot];
    const first = draft?.audits[0]?.audit;
    if (!draft || first?.statementId !== statementId || first.substatementId !== substatementId) {
      this.#release(held, "nested");
      if (held.top?.audits[0]?.audit.statementId !== statementId) this.#release(held, "top");
      draft = held[slot] = this.#open(session, line, time);
      const isNearStart = Math.abs(time - this.#source.firstTime) <= STATEMENT_SPREAD;
      const mayLackHead = isFirstOfSession && (isNearStart || last?.statementId === statementId);
      if (mayLackHead || audit.auditClass === "DDL") draft.from -= STATEMENT_SPREAD;
      if (slot === "top") held.isLastStepKnown = isLogged(audit.statement);
    }
    draft.audits.push({ fields, audit });
    draft.time = Math.min(draft.time, time);
    draft.from = Math.min(draft.from, time);
    draft.to = Math.max(draft.to, time);
    const statementTime = last?.statementId === statementId ? last.statementTime : time;
    session.lastAudit = { statementId, substatementId, statementTime };
  }

  #addEvent(session: Session, entry: LogEntry, time: number, kind: EntryKind): void {
    const { fields, line } = entry;
    const held = this.#hold(session);
    if (kind === "error") session.repetitions = countRepetition(session.repetitions, this.#source, fields);
    const failed = kind === "error" && held.top && isFailureOf(held.top, fields) ? held.top : undefined;
    if (failed) Object.assign(failed, { event: fields, eventTime: time });
    this.#release(held, "nested");
    this.#release(held, "top");

    const lacksStatement = kind === "error" && !fields.statement;
    const isKept = lacksStatement && entry.text.length <= MAX_WAITING_ERROR;
    session.errorWithoutStatement = isKept ? structuredClone(entry) : undefined;
    // An error with neither a statement nor a user is the server's own, such as a cancelled autovacuum.
    if (lacksStatement && !session.connection.user) this.#options.report(SKIPPED);
    else if (!failed) {
      const draft = Object.assign(this.#open(session, line, time), { event: fields });
      if (
        kind === "error" &&
        ((lacksStatement && entry.mayBeCut) || !held.isLastStepKnown) &&
        mayFollowAuditEntry(fields)
      ) {
        draft.needsLastStatement = true;
        draft.from = earliestFailedStatement(session, time);
      }
      this.#report(draft);
    }
    held.isLastStepKnown = true;
    if (session.isClosed) this.#held.delete(session);
  }

  #releaseEarly(session: Session, held: Held): void {
    for (const slot of ["nested", "top"] as const) {
      const draft = held[slot];
      if (draft && Math.abs(this.#source.lastTime - draft.to) <= STATEMENT_SPREAD) draft.to += STATEMENT_SPREAD;
      this.#release(held, slot);
    }
    this.#held.delete(session);
  }

  #release(held: Held, slot: "top" | "nested"): void {
    const draft = held[slot];
    held[slot] = undefined;
    if (draft) this.#report(draft);
  }

  #report(draft: OpenDraft): void {
    const id = activityIdOf(draft);
    const text = writeRecord(draft, id);
    const item: Mergeable = {
      kind: "activity",
      line: draft.line,
      text,
      path: PATH,
      merging: mergingOf(draft, id, text),
    };
    this.#options.report(item);
  }
}

function earliestFailedStatement({ lastAudit, lastTime }: Session, errorTime: number): number {
  const statementTime = (lastAudit?.statementTime ?? errorTime) - STATEMENT_SPREAD;
  // If the session is not past this time yet, then the log is not being read again, and its last statement is the one.
  return lastAudit && lastTime < errorTime ? statementTime : Math.min(statementTime, errorTime - FAILURE_LOOK_BACK);
}

/** The draft itself is not kept, so that it can be freed while its text waits for the commit. */
function mergingOf(draft: OpenDraft, id: string, text: string): Merging {
  const { idPrefix, repo, event, eventTime } = draft;
  const merge = (stored: string[]) => mergeWithStored(text, { idPrefix, repo }, stored);
  const toNanos = (micros: number): bigint => BigInt(micros) * 1000n;
  return {
    ids: event && eventTime !== undefined ? [id, eventId(idPrefix, event, eventTime)] : [id],
    idPrefix: draft.needsLastStatement ? idPrefix : undefined,
    span: { from: toNanos(draft.from), to: toNanos(Math.max(draft.to, eventTime ?? 0) + 1) },
    merge,
  };
}
