// Fingerprints of requests to an object store, such as GET /bucket/2024/05/part-17.csv?versionId=3.
// The bucket and the words of the key say what is read. Ids, dates and parameters say which one.

const REQUEST = /^\s*((?:[A-Za-z]+\s+){0,3})((?:[a-z\d]+:\/\/|\/)?[^/\s?]*)(.*)$/s;
const QUERY_START = /\?(?=[A-Za-z][\w-]*(?:[=&]|\s+HTTP\/|$))/;
const UUID = /(?<![\da-z])(?:[\da-f]{8}|\?)(?:-(?:[\da-f]{4}|\?)){3}-(?:[\da-f]{12}|\?)/gi;

function shapeOfSegment(segment: string): string {
  if (!/[\d?@=-]/.test(segment)) return segment;
  if (/@|%40/.test(segment)) return "?";
  return segment
    .replace(/=.*/s, "=?")
    .replace(UUID, "?")
    .replace(/[\p{L}\d%?]+/gu, (word) => (/[\d?]/.test(word) ? "?" : word))
    .replace(/\?[-_.: ?]*/g, (run) => `?${run.slice(run.lastIndexOf("?") + 1)}`);
}

export function objectRequestFingerprint(statement: string): string {
  const [, words = "", bucket = "", rest = ""] = REQUEST.exec(statement.trimEnd()) ?? [];
  // Headers follow the first line, and can hold credentials.
  const target = (rest.split(/[\r\n]/, 1)[0] ?? "").trimEnd().replace(/ HTTP\/[\d.?]+$/, "");
  const queryStart = target.search(QUERY_START);
  const key = queryStart < 0 ? target : target.slice(0, queryStart);
  const parameters = queryStart < 0 ? "" : target.slice(queryStart).replace(/=[^&]*/g, "=?");
  return words.replace(/\s+/g, " ") + bucket + key.split("/").map(shapeOfSegment).join("/") + parameters;
}
