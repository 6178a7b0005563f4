// Joins an activity with the parts of it that are stored already: from another file, request or run, or another form.
import type { MergeResult } from "../../merging.ts";
import { auditHead, isLogged } from "../audit-row.ts";
import type { AuditEntry, EntryFields } from "../entry.ts";
import { activityIdOf, type Draft, type Process, statementOf } from "./draft.ts";
import { digestOf } from "./events.ts";
import { isFailureOf } from "./failure.ts";
import { readRecord, writeRecord } from "./record.ts";
import type { LoggedConnection } from "./sessions.ts";

/** `storedTexts` are activities of the same process id and about the same time. */
export function mergeWithStored(text: string, process: Process, storedTexts: string[]): MergeResult {
  const arriving = readRecord(text, process) as Draft;
  const stored = storedTexts.map((json) => readRecord(json, process));
  const candidates = stored.filter((part) => part !== undefined).filter((part) => isSameClient(part, arriving));

  const parts = findParts(arriving, candidates);
  const [first, ...others] = parts;
  if (!first) return { text, replaces: [] };
  const whole = [...others, arriving].reduce(join, first);
  if (whole === first && others.length === 0) return "stored";
  return { text: writeRecord(whole, activityIdOf(whole)), replaces: parts.map((part) => stored.indexOf(part)) };
}

function findParts(arriving: Draft, candidates: Draft[]): Draft[] {
  const { event } = arriving;
  const statements = candidates.filter((part) => isSameStatement(part, arriving));
  if (!event || statements.some((part) => part.event)) return statements;
  const sameEvent = candidates.find((part) => part.event && isSameEvent(part.event, event));
  if (!sameEvent?.audits.length && arriving.audits.length === 0) {
    const last = lastStatementBefore(arriving.time, candidates);
    if (last && isFailureOf(last, event)) statements.push(last);
  }
  // An equal error that ended another statement is not this one's.
  const isOwn = sameEvent && (arriving.audits.length === 0 || sameEvent.audits.length === 0);
  return isOwn ? [...statements, sameEvent] : statements;
}

const conflict = <Value>(a: Value | undefined, b: Value | undefined): boolean =>
  a !== undefined && b !== undefined && a !== b;

/** A process id can be used again at once, and by another server. */
function isSameClient({ connection: a, idPrefix }: Draft, { connection: b }: Draft): boolean {
  // Ids of one kind can be compared: two session ids, or two that were made from a login's time.
  const areComparable = a.time && b.time && a.id.startsWith(idPrefix) === b.id.startsWith(idPrefix);
  if (areComparable) return a.id === b.id;
  return !conflict(a.user, b.user) && !conflict(a.database, b.database) && !conflict(a.port, b.port);
}

function isSameStatement(a: Draft, b: Draft): boolean {
  if (!a.audits[0] || !b.audits[0] || activityIdOf(a) !== activityIdOf(b)) return false;
  const [one = "", other = ""] = [statementOf(a), statementOf(b)];
  return a.audits[0].fields.chunk_index !== undefined || one.startsWith(other) || other.startsWith(one);
}

function isSameEvent(a: EntryFields, b: EntryFields): boolean {
  if (a.timestamp !== b.timestamp || digestOf(a) !== digestOf(b)) return false;
  if (a.line_num !== undefined && b.line_num !== undefined) return a.line_num === b.line_num;
  return (a.repetition ?? 1) === (b.repetition ?? 1);
}

/** The first substatement of the last statement, unless an event came after it. */
function lastStatementBefore(time: number, candidates: Draft[]): Draft | undefined {
  const rank = ({ audits: [first] }: Draft): number => (first ? first.audit.statementId : 0);
  const last = candidates
    .filter((part) =>
      part.audits[0] ? part.time <= time && part.audits[0].audit.substatementId === 1 : part.time < time,
    )
    .sort((a, b) => a.time - b.time || rank(a) - rank(b))
    .at(-1);
  return last?.audits[0] ? last : undefined;
}

/** Gives `kept` itself if `added` has nothing new. */
function join(kept: Draft, added: Draft): Draft {
  const audits = joinAudits(kept.audits, added.audits);
  const length = (event: EntryFields | undefined): number =>
    event ? 1 + event.message.length + (event.statement ?? "").length : 0;
  const event = length(added.event) > length(kept.event) ? added.event : kept.event;
  if (audits === kept.audits && event === kept.event) return kept;
  const [earlier, later] = added.time < kept.time ? [added, kept] : [kept, added];
  return { ...earlier, connection: fuller(earlier.connection, later.connection), audits, event };
}

/** The part that was read with the connection's login knows more of it. */
const fuller = (a: LoggedConnection, b: LoggedConnection): LoggedConnection => (!a.time && b.time ? b : a);

function joinAudits(kept: AuditEntry[], added: AuditEntry[]): AuditEntry[] {
  const keyOf = ({ audit, fields }: AuditEntry): string => `${fields.chunk_index}:${auditHead(audit)}`;
  const length = ({ audit }: AuditEntry): number =>
    `${audit.statement},${audit.parameters ?? ""},${audit.rows ?? ""}`.length;
  const unmatched = new Map<string, number[]>();
  for (const [index, entry] of kept.entries())
    unmatched.set(keyOf(entry), [...(unmatched.get(keyOf(entry)) ?? []), index]);

  const joined = [...kept];
  for (const entry of added) {
    const indexes = unmatched.get(keyOf(entry)) ?? [];
    // A relation that a statement uses twice has two entries, which only their line numbers or times tell apart.
    const at = indexes.findIndex((index) => isSameEntry(kept[index] as AuditEntry, entry));
    const [index] = at < 0 ? [] : indexes.splice(at, 1);
    if (index === undefined) joined.push(entry);
    else if (length(entry) > length(kept[index] as AuditEntry)) joined[index] = entry;
  }
  if (joined.length === kept.length && joined.every((entry, index) => entry === kept[index])) return kept;
  return joined.sort(({ fields: a }, { fields: b }) => compare(a, b));
}

function isSameEntry({ fields: a, audit: one }: AuditEntry, { fields: b, audit: other }: AuditEntry): boolean {
  if (a.line_num !== undefined && b.line_num !== undefined) return a.line_num === b.line_num;
  return a.timestamp === b.timestamp && isLogged(one.statement) === isLogged(other.statement);
}

function compare(a: EntryFields, b: EntryFields): number {
  if (a.line_num !== undefined && b.line_num !== undefined) return a.line_num - b.line_num;
  return a.timestamp < b.timestamp ? -1 : Number(a.timestamp > b.timestamp);
}
