// The two texts of an activity that are stored short, each with its way back in TypeScript and in SQL.
import { type SQL, sql } from "drizzle-orm";
import { joinStatement, type SplitStatement } from "../../model/fingerprint.ts";
import { SEPARATOR } from "./layout.ts";

const LONGEST_PREFIX = 200;

/** An id is nearly always its connection's id plus counters: "+" and the counters, else "=" and all of it. */
export function shortenId(activityId: string, connectionId: string | null): string {
  return connectionId && connectionId.length <= LONGEST_PREFIX && activityId.startsWith(connectionId)
    ? `+${activityId.slice(connectionId.length)}`
    : `=${activityId}`;
}

/** Every connection id that an activity id could have been shortened by. */
export const prefixesOf = (activityId: string): string[] =>
  Array.from({ length: Math.min(activityId.length, LONGEST_PREFIX) }, (_, index) => activityId.slice(0, index + 1));

export const IS_WHOLE_ID = sql`activity_id like '=%'`;

export const restoreId = (short: string, connectionId: string | null): string =>
  (short.startsWith("+") ? connectionId : "") + short.slice(1);

/** Stored literals begin and end with one of these, so text without them is never partly in a literal. */
export const LITERAL_EDGE = /[\d'"$}?]/;
const hasPlainEdges = (literal: string): boolean =>
  LITERAL_EDGE.test(literal.charAt(0)) && LITERAL_EDGE.test(literal.charAt(literal.length - 1));

/** The literals between separators; where that would mislead, a separator and the whole statement. */
export function shortenStatement(statement: string, { literals }: SplitStatement): string | null {
  if (literals.length === 0) return null;
  return statement.includes(SEPARATOR) || !literals.every(hasPlainEdges)
    ? SEPARATOR + statement
    : literals.join(SEPARATOR);
}

export function restoreStatement(fingerprint: string, literals: string | null): string {
  if (literals?.startsWith(SEPARATOR)) return literals.slice(1);
  return literals === null ? fingerprint : joinStatement({ fingerprint, literals: literals.split(SEPARATOR) });
}

export const restoreStatementSql = (fingerprint: SQL, literals: SQL): SQL => sql`(case
  when ${literals} is null then ${fingerprint}
  when starts_with(${literals}, chr(31)) then substr(${literals}, 2)
  else format(replace(replace(${fingerprint}, '%', '%%'), '?', '%s'), variadic string_to_array(${literals}, chr(31)))
end)`;
