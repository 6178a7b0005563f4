// What the keys of an object, or the words in a text, say about it. Texts here have one character for each byte.
import { RECORD_FIELDS } from "../../model/fields.ts";
import { isReshapedKey } from "../../model/reshape.ts";

/** An object with one of these is an activity. */
export const ACTIVITY_KEYS = ["activityId", "activityID", "activityTypes"] as const;

/** The same keys as log stores spell them: in lower case, with a type after them, or with a first index. */
const ACTIVITY_KEY = /^activity(?:I[dD]|id|[Tt]ypes)(?:_s|\{\}|[._]0|\[0\])?$/;
export const isActivityKey = (key: string): boolean => ACTIVITY_KEY.test(key);

/**
 * The usual names for a log's own line. Records are found under any name. These only tell which text to join or to
 * reject when it shows no sign of an activity, as with the middle piece of a long line.
 */
const MESSAGE_KEY = /^[@_]?(?:log|line|raw|body|event|source|attributes|content|textPayload|(?:short_|log)?message)$/i;
export const isMessageKey = (key: string): boolean => key !== "source" && MESSAGE_KEY.test(key);

/** These tell the writers of a shared log apart, so that one's pieces are not joined to another's. */
const WRITER_KEY = /^[@_]?(?:stream|source|host|log_?stream(?:_?name)?|(?:container|pod)_?(?:id|name)|kubernetes)$/i;
export const isWriterKey = (key: string): boolean => WRITER_KEY.test(key);

const STATEMENT_KEY = /(?:statement|query|(?:^|[._])(?:sql|err|error|stack|stacktrace))(?:\.keyword|_s)?$/i;

/** Whether a database user may have chosen the value of this member or column. */
export const isStatementKey = (key: string): boolean => STATEMENT_KEY.test(key);

/** Whether this is a field of an activity, in any spelling. */
export const isRecordKey = (key: string): boolean => Object.hasOwn(RECORD_FIELDS, key) || isReshapedKey(key);

// A quote under any amount of JSON or CSV escaping.
const QUOTED = String.raw`(?:[\\"']|u0022)+\s*:`;
const KEY_IN_TEXT = new RegExp(`(?:${ACTIVITY_KEYS.join("|")})${QUOTED}`);
const FIELD_IN_TEXT = new RegExp(
  `(?:activityTime|activityTimeNanos|connectionId|repoUser|statementType|executionTimeNanos|policyViolated|svc)${QUOTED}`,
);
const ID_WORD = /activity_?(?:id|types)/i;
const TIME_WORD = /activity_?time/i;

/** Whether an activity's key stands in the bytes as a key. */
export const hasActivityKey = (bytes: Buffer): boolean => KEY_IN_TEXT.test(bytes.toString("latin1"));

/** Whether an activity's key stands in the bytes in any role or spelling. */
export const mentionsActivity = (bytes: Buffer): boolean =>
  bytes.length >= "activityId".length && ID_WORD.test(bytes.toString("latin1"));

/** Whether the text names an activity's id and its time, in any syntax. That is more than a reference to one. */
export const namesActivityFields = (text: string): boolean => ID_WORD.test(text) && TIME_WORD.test(text);

export const hasRecordField = (text: string): boolean => FIELD_IN_TEXT.test(text);

export const mayBePartOfActivity = (text: string): boolean =>
  KEY_IN_TEXT.test(text) || hasRecordField(text) || namesActivityFields(text);
