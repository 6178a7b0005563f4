// A database user chooses what a statement says, and the sidecar's own log lines quote statements. So a record that
// stands in such a line, or amid any other text, is never taken for an activity.
import { type LogItem, QUOTED, rejected, SKIPPED } from "../log-item.ts";
import { isMessageKey, mayBePartOfActivity } from "./keys.ts";
import { findValue, isString, type Member, textOf } from "./members.ts";

const AMID_TEXT =
  "this looks like an activity or part of one, but is not a JSON object that stands alone or after a time or a name; " +
  "export the logs again as JSON, or remove the text around it";

const TROUBLE = /\b(?:err(?:or)?|warn(?:ing)?|fatal|panic|debug|trace|fail(?:ed|ure)?|invalid|cannot|unable|could)\b/i;
const INFO = /\b(?:info|notice)\b/i;
const TWO_WORDS = /(?:^|[\s"])[A-Za-z]{2,}:? +[A-Za-z]{2,}(?:[\s:]|$)/;
const HEAD_LENGTH = 256;

export const hasLogLevel = (text: string): boolean => TROUBLE.test(text) || INFO.test(text);
export const hasTwoWords = (text: string): boolean => TWO_WORDS.test(text);

/** Whether a line begins as a program's own message does. */
export function isOwnTextLine(text: string): boolean {
  const head = text.slice(0, HEAD_LENGTH).split(/\{|"[:,]/, 1)[0] as string;
  return TROUBLE.test(head) || (INFO.test(head) && /[A-Za-z]{2,}[:=\s]/.test(head.split(INFO)[1] ?? ""));
}

/** What becomes of text that is not a record. It is kept as a reject if it may be one in a form that is not read. */
export function judgeText(bytes: Buffer, line: number): LogItem {
  const text = bytes.toString("latin1");
  if (!mayBePartOfActivity(text)) return SKIPPED;
  return isOwnTextLine(text) ? QUOTED : rejected(bytes, line, AMID_TEXT);
}

/** Whether an object is a program's own log line or an audit event of the control plane, and so wraps nothing. */
export function isOwnJsonLine(members: Member[]): boolean {
  const has = (name: string): boolean => members.some(({ key }) => key === name);
  if (has("action") && has("subject")) return true;
  const level = findValue(members, /^(?:level|lvl)$/);
  // Go's loggers write `level` and `msg`. Log stores add a level too, but not that of an error to a record.
  if (level && isString(level) && (has("msg") || (has("message") && TROUBLE.test(textOf(level))))) return true;
  const message = (level ?? findValue(members, /^severity$/)) && findValue(members, /^(?:msg|message)$/);
  if (!message || !isString(message) || message.includes("{")) return false;
  return hasTwoWords(textOf(message)) && !members.some(({ key }) => key !== "message" && isMessageKey(key));
}
