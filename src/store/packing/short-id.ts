// An activity's id is nearly always its connection's id plus counters. It is stored as "+" and the counters, with the
// prefix in the client dictionary, or else as "=" and all of it.
import { type SQL, sql } from "drizzle-orm";

const LONGEST_PREFIX = 200;

export function shortenId(activityId: string, prefix: string | null): string {
  return prefix && prefix.length <= LONGEST_PREFIX && activityId.startsWith(prefix)
    ? `+${activityId.slice(prefix.length)}`
    : `=${activityId}`;
}

/** Every connection id that an activity id could have been shortened by. */
export const prefixesOf = (activityId: string): string[] =>
  Array.from({ length: Math.min(activityId.length, LONGEST_PREFIX) }, (_, index) => activityId.slice(0, index + 1));

export const IS_WHOLE_ID = sql`activity_id like '=%'`;

export const restoreId = (short: string, prefix: string | null): string =>
  (short.startsWith("+") ? prefix : "") + short.slice(1);

export const restoreIdSql = (short: SQL, prefix: SQL): SQL =>
  sql`case when ${short} like '+%' then ${prefix} else '' end || substr(${short}, 2)`;
