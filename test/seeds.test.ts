import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { generateLogs } from "../seeds/generate.ts";

const END = new Date("2026-03-01T12:00:00Z");
const DAY_NANOS = 86_400_000_000_000n;

const FIELDS = {
  "": `activityId activityTime activityTimeNanos time stream activityTypes svc connectionError networkAccessControl
       policyViolated blockedQuery`,
  identity: "endUser endUserEmail repoUser group userGroups dbRole authDB",
  cyralContext: "user userGroup serviceName attributes",
  repo: "id name type host port",
  client: "connectionId host port applicationName connectionTime connectionTimeNanos",
  connectionAuthorization: "authorized reason accessConditionEvalResults",
  sidecar: "id name autoScalingGroupInstance",
  request: `statement statementType preparedStatement preparedStatementType cursorStatement cursorStatementType
            baseStatement baseStatementType rewrittenStatement storedProcedureName statementData isSensitive filters
            limit error dremioQueryId defaultSchema database schema informationSchemaAccessed userConfigParameters
            searchPath sessionParameters`,
  "request.datasetsAccessed": "dataset accessType database",
  "request.fieldsAccessed": "field accessType label tags maskFunction database",
  response: "message isError records bytes executionTime executionTimeNanos",
  policyViolations: "label policyName policyId accessType selectedIdentity reasons severity",
};
const ACTIVITY_TYPES = `query dml privileged fullTableScan newConnection closedConnection authenticationSuccess
  authenticationFailure authorizationFailure networkAccessViolation portScan connectionError multiplexedConnectionFailure`;

const nanosOf = (line) => BigInt(/"activityTimeNanos":(\d+)/.exec(line)[1]);

test("the logs cover every field and activity type of the format", () => {
  const records = Array.from(generateLogs({ count: 30_000, end: END }), (line) => JSON.parse(line));
  const missing = Object.entries(FIELDS).flatMap(([block, names]) => {
    const steps = block ? block.split(".") : [];
    const blocks = steps.reduce((values, step) => values.flatMap((value) => value[step] ?? []), records);
    return names
      .split(/\s+/)
      .filter((name) => !blocks.some((value) => name in value))
      .map((name) => `${block}.${name}`);
  });
  expect(missing).toEqual([]);
  expect(new Set(records.flatMap((record) => record.activityTypes))).toEqual(new Set(ACTIVITY_TYPES.split(/\s+/)));
  expect(new Set(records.map((record) => record.activityId)).size).toBe(30_000);
});

test.for([1, 2, 3000])("%i records lie in order within the days before the end", (count) => {
  const times = Array.from(generateLogs({ count, days: 7, end: END }), nanosOf);
  const end = BigInt(END.getTime()) * 1_000_000n;
  expect(times).toHaveLength(count);
  expect(times).toEqual(times.toSorted((a, b) => Number(a - b)));
  expect(times[0]).toBeGreaterThanOrEqual(end - 7n * DAY_NANOS);
  expect(times.at(-1)).toBeLessThan(end);
});

test("by default they end now", () => {
  const last = Number(nanosOf([...generateLogs({ count: 5000 })].at(-1)) / 1_000_000n);
  expect(last).toBeLessThanOrEqual(Date.now());
  expect(last).toBeGreaterThan(Date.now() - 6 * 3_600_000);
});

test("the seed decides the records, and the sizes bound the estate", () => {
  const logs = (seed) => [...generateLogs({ count: 2000, seed, end: END, users: 3, repos: 2, humanShare: 0.9 })];
  expect(logs(7)).toEqual(logs(7));
  expect(logs(7)).not.toEqual(logs(8));
  const records = logs(7).map((line) => JSON.parse(line));
  expect(new Set(records.map((record) => record.repo.name)).size).toBe(2);
  expect(new Set(records.flatMap((record) => record.identity?.endUser ?? [])).size).toBe(3);
});

test("with habits, records differ in the ways that real applications' do", () => {
  const logs = (habits) => Array.from(generateLogs({ count: 5000, end: END, habits }), (line) => JSON.parse(line));
  const [tidy, real] = [logs(false), logs(true)];
  const distinct = (records, read) => new Set(records.map(read)).size;
  for (const read of [
    (record) => /traceparent='.*'/.exec(record.request?.statement)?.[0],
    (record) => /IN \(.*?\)/.exec(record.request?.statement)?.[0].split(",").length,
    (record) => record.client.connectionId,
    (record) => record.cyralContext?.user,
    (record) => record.response?.message,
    (record) => record.kubernetes?.pod_name,
  ]) {
    expect(distinct(real, read)).toBeGreaterThan(1.5 * distinct(tidy, read));
  }
});

test("the command writes the same records, and refuses a bad count", () => {
  const run = (...args) =>
    spawnSync(process.execPath, ["--import", "tsx", "seeds/main.ts", ...args], { encoding: "utf8" });
  const expected = [...generateLogs({ count: 100, seed: 5, end: END })].join("\n");
  expect(run("--count", "100", "--seed", "5", "--end", END.toISOString()).stdout).toBe(`${expected}\n`);
  expect(run("--count", "many")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("a whole number above 0"),
  });
});
