import { expect, test } from "vitest";
import { readActivity, readTime } from "../../src/model/activity.ts";
import { parseRecord } from "../../src/model/json-text.ts";
import { isReshapedKey, reshape } from "../../src/model/reshape.ts";
import { FULL_RECORD } from "../graphql/support/full-record.ts";

const read = (record) => readActivity(parseRecord(JSON.stringify(record)));
const isBlock = (value) => typeof value === "object" && !Array.isArray(value);
const asText = (value) => (typeof value === "string" ? value : JSON.stringify(value));
const mapValues = (record, change) => Object.fromEntries(Object.entries(record).map(([k, v]) => [k, change(v)]));
const mapKeys = (record, change) => Object.fromEntries(Object.entries(record).map(([k, v]) => [change(k), v]));

function flatten(record, join, goesInto = isBlock) {
  const entries = (value, path) =>
    goesInto(value)
      ? Object.entries(value).flatMap(([key, inner]) => entries(inner, path ? join(path, key) : key))
      : [[path, value]];
  return Object.fromEntries(entries(record, ""));
}

const dots = (path, key) => `${path}.${key}`;
const brackets = (path, key) => (/^\d+$/.test(key) ? `${path}[${key}]` : dots(path, key));
const anyObject = (value) => typeof value === "object";
const leavesAsText = (value) =>
  Array.isArray(value) ? value.map(leavesAsText) : isBlock(value) ? mapValues(value, leavesAsText) : String(value);

// Numbers and flags inside the fields that hold any JSON cannot be told from text, so here those hold only text.
const RECORD = structuredClone(FULL_RECORD);
Object.assign(RECORD.request, { limit: { limit: "10" } });
Object.assign(RECORD.connectionAuthorization, { accessConditionEvalResults: [{ onCall: "no" }] });

test.for([
  ["dotted keys", flatten(RECORD, dots)],
  ["dotted keys and every value as text", mapValues(flatten(RECORD, dots), asText)],
  ["underscores", flatten(RECORD, (path, key) => `${path}_${key}`)],
  ["dotted indexes", flatten(RECORD, dots, anyObject)],
  ["indexes in brackets", flatten(RECORD, brackets, anyObject)],
  ["numbers and flags as text", leavesAsText(RECORD)],
  ["blocks as text", mapValues(RECORD, asText)],
  ["inner lists as text", mapValues(RECORD, (value) => (isBlock(value) ? mapValues(value, asText) : value))],
  ["keys in lower case", mapKeys(mapValues(RECORD, asText), (key) => key.toLowerCase())],
  ["a type after each key", mapKeys(mapValues(flatten(RECORD, dots), asText), (key) => `${key}_s`)],
])("a record with %s reads as the ordinary one", ([, changed]) => {
  expect(changed).not.toEqual(RECORD);
  expect(read(changed)).toEqual(read(RECORD));
});

test("keys in lower case are read at every depth", () => {
  const lower = JSON.stringify(RECORD).replace(/"(?!onCall|maskFunction)\w+":/g, (key) => key.toLowerCase());
  expect(readActivity(parseRecord(lower))).toEqual(read(RECORD));
});

test("instants keep every digit under a dotted key and in a quoted block", () => {
  const time = 1792054800000000001n;
  const client = JSON.stringify(`{"connectionTimeNanos":${time}}`);
  for (const member of [`"client.connectionTimeNanos":${time}`, `"client":${client}`]) {
    const record = parseRecord(`{"activitytimenanos":${time},${member}}`);
    expect([readTime(record), readActivity(record).client.connectionTime]).toEqual([time, time]);
  }
});

test("a list that is given field by field is put together, and one whose fields differ in number is reported", () => {
  const columns = {
    activityTime: ["2026-10-15T09:00:00Z"],
    "repo.name": ["ledger"],
    "request.datasetsAccessed{}.dataset": ["a", "b"],
    "request.datasetsAccessed{}.accessType": ["read", "update"],
    "policyViolations.label": ["CCN"],
    "policyViolations.reasons": ["one", "two"],
  };
  expect(read(columns)).toMatchObject({
    loggedRepo: { name: "ledger" },
    request: {
      datasetsAccessed: [
        { dataset: "a", accessType: "read" },
        { dataset: "b", accessType: "update" },
      ],
    },
    violations: [{ label: "CCN", reasons: ["one", "two"] }],
  });
  const lost = [];
  reshape({ ...columns, "request.datasetsAccessed{}.accessType": ["read"] }, (field) => lost.push(field));
  expect(lost).toEqual(["request.datasetsAccessed"]);
});

test("what a shipper adds neither replaces a field nor counts as one", () => {
  expect(read({ repo: { name: "ledger" }, repo_name: "git" }).loggedRepo.name).toBe("ledger");
  expect(["@timestamp", "kubernetes.pod", "client_ip", "timeout", "repo", "time_ms"].filter(isReshapedKey)).toEqual([]);
});

test("a key cannot reach the prototype of objects", () => {
  read({ "request.limit.__proto__.polluted": 1, "request.limit.constructor.prototype.polluted": 1 });
  expect({}).not.toHaveProperty("polluted");
});
