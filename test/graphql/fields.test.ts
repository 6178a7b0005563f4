import { describe, expect, it } from "vitest";
import { FULL_RECORD } from "./support/full-record.ts";
import { everything, leaves } from "./support/selections.ts";
import { useApi } from "./support/setup.ts";

const activityTime = "2026-05-01T00:00:00Z";

const api = useApi([
  FULL_RECORD,
  { activityId: "bare", activityTime },
  {
    activityID: "older",
    activityTime,
    autoScalingGroupInstance: "node-1",
    identity: { endUser: "Kim@Example.TEST", ssoGroup: "Support" },
    client: { connectionID: "old-connection", connectionTimeNanos: "1777593500000000000" },
    response: { rowsAffected: 3, bytesAffected: 40, executionTime: "1m2.5s" },
    policyViolations: [{ policyID: "old-policy" }],
  },
  {
    activityId: "odd",
    activityTime,
    activityTypes: "portScan",
    svc: 5,
    identity: { endUser: "", repoUser: "App", userGroups: "Staff" },
    repo: { name: "shop", type: "MongoDB", port: "27017" },
    client: { port: 99_999_999_999, host: ["10.0.0.1"] },
    request: {
      statement: `SELECT \${cyral-redact}`,
      statementType: "select",
      isSensitive: "yes",
      searchPath: "public",
      datasetsAccessed: [{ dataset: "a", accessType: "READ" }],
      fieldsAccessed: null,
    },
    response: { records: "7", bytes: "lots" },
    policyViolations: [{ severity: "High", accessType: "Update", reasons: "too many" }],
  },
]);

async function read(activityId: string, selection: string) {
  return (await api.query(`{ activity(activityId: "${activityId}") { ${selection} } }`)).activity;
}

describe("a record with every field of the format", () => {
  const { activityId, identity, repo, client, sidecar, request, policyViolations } = FULL_RECORD;
  const time = "2026-05-04T08:20:30.123Z";

  it("has its own fields", async () => {
    const activity = await read(activityId, leaves("Activity"));
    expect(activity).toMatchObject({
      activityId,
      time,
      timeNanos: "1777882830123456789",
      activityTypes: FULL_RECORD.activityTypes,
      service: "pg-wire",
      stream: "stderr",
      connectionError: "handshake failed",
      networkAccessControl: { rule: "office" },
      policyViolated: true,
      blocked: true,
    });
    expect(JSON.parse(activity.raw)).toEqual(FULL_RECORD);
  });

  it.each([
    ["loggedIdentity", "LoggedIdentity", identity],
    [
      "loggedRepo",
      "LoggedRepo",
      { repoId: repo.id, name: repo.name, type: repo.type, host: repo.host, port: repo.port },
    ],
    ["cyralContext", "CyralContext", FULL_RECORD.cyralContext],
    ["client", "Client", { ...client, connectionTime: "2026-05-04T08:00:00.500Z" }],
    ["sidecar", "Sidecar", { sidecarId: sidecar.id, name: sidecar.name, autoScalingGroupInstance: "node-3" }],
    ["connectionAuthorization", "ConnectionAuthorization", FULL_RECORD.connectionAuthorization],
    [
      "response",
      "Response",
      { message: FULL_RECORD.response.message, isError: true, records: 12, bytes: 3400, executionTimeMs: 2.5 },
    ],
    ["violations", "Violation", [{ ...policyViolations[0], time }]],
  ])("has its %s", async (field, type, expected) => {
    expect(await read(activityId, `${field} { ${leaves(type)} }`)).toMatchObject({ [field]: expected });
  });

  it("has its request", async () => {
    expect((await read(activityId, `request { ${everything("Request", 1)} }`)).request).toMatchObject({
      ...request,
      category: "dataChange",
      fingerprint: "SELECT card FROM pay.cards WHERE owner = ?",
      isRedacted: false,
      fieldsAccessed: [
        {
          field: "pay.cards.card",
          label: "CCN",
          tags: [],
          accessType: "read",
          mask: { name: "last4" },
          database: "main",
        },
        {
          field: "pay.cards.owner",
          label: null,
          tags: ["PII", "NAME"],
          accessType: "update",
          mask: null,
          database: null,
        },
      ],
    });
  });

  it("leads to its identity, repo, session and policy", async () => {
    const selection = `
      identity { name kind groups repoUsers repos { name } }
      repo { repoId name type host port }
      session { connectionId startedAt closedAt identity { name } repo { name } client { host } }
      violations { policy { policyId name } activity { activityId } }`;
    expect(await read(activityId, selection)).toEqual({
      identity: {
        name: "dana@example.test",
        kind: "person",
        groups: ["Billing", "Staff"],
        repoUsers: ["reporting"],
        repos: [{ name: "ledger" }],
      },
      repo: { repoId: "repo-1", name: "ledger", type: "postgresql", host: "db.example.test", port: 5433 },
      session: {
        connectionId: client.connectionId,
        startedAt: "2026-05-04T08:00:00.500Z",
        closedAt: time,
        identity: { name: "dana@example.test" },
        repo: { name: "ledger" },
        client: { host: client.host },
      },
      violations: [{ policy: { policyId: "policy-1", name: "row limit" }, activity: { activityId } }],
    });
  });
});

it("reads what is missing as null, empty or false", async () => {
  const selection = `activityTypes service blocked policyViolated violations { id } identity { id } repo { id } session { id }
    loggedIdentity { group } client { host } request { statement } response { records }`;
  expect(await read("bare", selection)).toEqual({
    activityTypes: [],
    service: null,
    blocked: false,
    policyViolated: false,
    violations: [],
    identity: null,
    repo: null,
    session: null,
    loggedIdentity: null,
    client: null,
    request: null,
    response: null,
  });
});

it("reads the names that older sidecars use", async () => {
  const selection = `identity { name } loggedIdentity { group } client { connectionId connectionTime }
    sidecar { autoScalingGroupInstance } response { records bytes executionTimeMs } policyViolated violations { policyId }`;
  expect(await read("older", selection)).toEqual({
    identity: { name: "kim@example.test" },
    loggedIdentity: { group: "Support" },
    client: { connectionId: "old-connection", connectionTime: "2026-04-30T23:58:20.000Z" },
    sidecar: { autoScalingGroupInstance: "node-1" },
    response: { records: 3, bytes: 40, executionTimeMs: 62_500 },
    policyViolated: true,
    violations: [{ policyId: "old-policy" }],
  });
});

it("reads what it can of a field of the wrong type, in normal form", async () => {
  const selection = `activityTypes service identity { name kind } loggedIdentity { endUser userGroups } repo { type port }
    client { host port } response { records bytes } violations { severity accessType reasons }
    request { statementType isSensitive isRedacted searchPath datasetsAccessed { accessType } fieldsAccessed { field } }`;
  expect(await read("odd", selection)).toEqual({
    activityTypes: ["portScan"],
    service: null,
    identity: { name: "App", kind: "account" },
    loggedIdentity: { endUser: null, userGroups: ["Staff"] },
    repo: { type: "mongodb", port: 27017 },
    client: { host: null, port: null },
    response: { records: 7, bytes: null },
    violations: [{ severity: "high", accessType: "update", reasons: ["too many"] }],
    request: {
      statementType: "SELECT",
      isSensitive: false,
      isRedacted: true,
      searchPath: ["public"],
      datasetsAccessed: [{ accessType: "read" }],
      fieldsAccessed: [],
    },
  });
});
