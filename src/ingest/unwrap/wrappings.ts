/**
 * The keys under which shippers put a record, the likeliest to be exact first. The value may be an object, a
 * list or a string, and is unwrapped in turn: `hits.hits[]._source` is three steps through this table.
 * They are also the names of the column that holds the record in a CSV export.
 */
export const WRAPPINGS = [
  "logEvents", // CloudWatch subscription, Firehose
  "events", // aws logs filter-log-events
  "results", // Splunk search export, in one object
  "result", // Splunk search export, by line
  "_raw", // Splunk, Sumo Logic
  "hits", // Elasticsearch
  "_source", // Elasticsearch, elasticdump
  "log", // Docker, Fluent Bit
  "attributes", // Datadog archive
  "message", // CloudWatch, Datadog, Filebeat
  "@message", // CloudWatch Insights
  "Content", // Datadog CSV
  "event", // Splunk event collector
] as const;

/** An object with one of these is an activity. */
export const ACTIVITY_KEYS = ["activityId", "activityID", "activityTypes"] as const;

/** These tell the writers of a shared log apart, so that one's pieces are not joined to another's. */
export const ORIGIN_KEYS = ["stream", "logStream", "logStreamName"] as const;

/** Fluent Bit keeps the `P` or `F` of a Kubernetes line under one of these. */
export const PIECE_TAG_KEYS = ["logtag", "_p"] as const;

const KEYS = [...WRAPPINGS, ...ACTIVITY_KEYS, ...ORIGIN_KEYS, ...PIECE_TAG_KEYS, "messageType"] as const;
export type KnownKey = (typeof KEYS)[number];

const KEYS_BY_LENGTH: KnownKey[][] = [];
for (const key of KEYS) KEYS_BY_LENGTH[key.length] = [...(KEYS_BY_LENGTH[key.length] ?? []), key];

/** Which of the keys above these bytes spell, found without making a string of them. */
export function knownKey(bytes: Buffer, start: number, end: number): KnownKey | undefined {
  const keys = KEYS_BY_LENGTH[end - start];
  if (keys === undefined) return undefined;
  for (const key of keys) {
    let matched = 0;
    while (matched < key.length && bytes[start + matched] === key.charCodeAt(matched)) matched++;
    if (matched === key.length) return key;
  }
  return undefined;
}

// As keys, under any amount of JSON or CSV quoting.
const ACTIVITY_KEY = new RegExp(`(?:${ACTIVITY_KEYS.join("|")})[\\\\"']+\\s*:`);
const ACTIVITY_TIME = /activityTime(?:Nanos)?[\\"']+\s*:/;
const OTHER_FIELD = /(?:connectionId|repoUser|statementType|executionTimeNanos|policyViolated|svc)[\\"]+\s*:/;

export function mentionsActivity(bytes: Buffer): boolean {
  return bytes.length > "activityId".length && ACTIVITY_KEY.test(bytes.toString("latin1"));
}

/** More than a reference to an activity by its id. */
export function holdsActivity(bytes: Buffer): boolean {
  return mentionsActivity(bytes) && ACTIVITY_TIME.test(bytes.toString("latin1"));
}

export function mayBePartOfActivity(text: string): boolean {
  return ACTIVITY_KEY.test(text) || ACTIVITY_TIME.test(text) || OTHER_FIELD.test(text);
}
