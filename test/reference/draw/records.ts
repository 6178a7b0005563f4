import fc from "fast-check";
import { HOUR } from "../api/time.ts";
import type { Json } from "../api/values.ts";
import { merged, oneOf, some, sometimes, upTo, weighted } from "./draw.ts";
import { goTime, goTimeInNepal, instant, rfc3339, type Season } from "./instants.ts";
import { BYTE_COUNTS, EXECUTION_NANOS, POOLS, RECORD_COUNTS } from "./pools.ts";

const orOdd = (arbitrary: fc.Arbitrary<unknown>, odd: unknown[]) => weighted([9, arbitrary], [1, oneOf(odd)]);

const text = (pool: keyof typeof POOLS, inTen = 9) =>
  sometimes(inTen, orOdd(oneOf(POOLS[pool]), ["", null, 7, { a: 1 }]));

const texts = (pool: keyof typeof POOLS) => orOdd(some(text(pool, 10), 0, 3), [null, 7, POOLS[pool][0]]);

const flag = (inTen: number) => sometimes(inTen, orOdd(oneOf([true, true, false]), [null, "yes", 1]));

const count = (pool: number[]) => sometimes(8, orOdd(weighted([3, oneOf(pool)], [1, upTo(5000)]), ["7", "many", null]));

const block = (inTen: number, ...parts: fc.Arbitrary<object>[]) =>
  sometimes(inTen, orOdd(merged(...parts), [null, "text", []]));

const blocks = (inTen: number, ...parts: fc.Arbitrary<object>[]) =>
  sometimes(inTen, orOdd(some(merged(...parts), 0, 3), [null, 7]));

const renamed = (name: string, olderName: string, value: fc.Arbitrary<unknown>) =>
  weighted([5, fc.record({ [name]: value })], [1, fc.record({ [olderName]: value })]);

const identity = block(
  9,
  fc.record({
    endUserEmail: text("email", 4),
    endUser: text("endUser", 4),
    repoUser: text("repoUser"),
    dbRole: text("dbRole", 6),
    userGroups: sometimes(6, texts("userGroup")),
  }),
  renamed("group", "ssoGroup", text("group", 7)),
);

// Ids and names are drawn apart, so repos and policies are renamed all the time.
const repo = block(
  9,
  fc.record({
    id: text("repoId", 7),
    name: text("repo"),
    type: text("repoType"),
    host: text("clientHost"),
    port: oneOf([5432, "27017", undefined]),
  }),
);

function client({ start }: Season) {
  // Sessions start in pairs, and the last two never say when.
  const connection = upTo(POOLS.session.length - 1).chain((index) =>
    merged(
      renamed("connectionId", "connectionID", fc.constant(POOLS.session[index])),
      fc.record({
        connectionTime: sometimes(index < 6 ? 7 : 0, fc.constant(goTime(start - BigInt(index >> 1) * HOUR))),
      }),
    ),
  );
  return block(
    9,
    sometimes(9, connection),
    fc.record({ host: text("clientHost"), applicationName: text("application") }),
  );
}

const request = block(
  9,
  fc.record({
    statement: text("statement"),
    statementType: text("statementType"),
    database: text("database", 3),
    error: text("error", 1),
    isSensitive: flag(6),
    datasetsAccessed: blocks(
      7,
      fc.record({ dataset: text("dataset"), accessType: text("accessType"), database: text("database", 3) }),
    ),
    fieldsAccessed: blocks(
      6,
      fc.record({
        field: text("field"),
        label: text("label", 7),
        database: text("database", 2),
        tags: sometimes(4, texts("tag")),
        accessType: text("accessType"),
      }),
    ),
  }),
  sometimes(
    1,
    oneOf([
      { statementType: "FETCH", cursorStatementType: "delete" },
      { statementType: "GET MORE", baseStatementType: "UPDATE" },
    ]),
  ),
);

const response = block(
  9,
  fc.record({
    isError: flag(4),
    message: text("error", 7),
    executionTimeNanos: count(EXECUTION_NANOS),
    executionTime: sometimes(5, oneOf(["950ns", "12.5µs", "1.340189ms", "1.94s", "1h2m3.5s", "soon"])),
  }),
  renamed("records", "rowsAffected", count(RECORD_COUNTS)),
  renamed("bytes", "bytesAffected", count(BYTE_COUNTS)),
);

const policyViolations = blocks(
  4,
  fc.record({
    policyName: text("policy", 7),
    severity: text("severity"),
    label: text("label"),
    accessType: text("accessType"),
  }),
  renamed("policyId", "policyID", text("policyId", 7)),
);

const TIME_FORMS = [
  (time: bigint) => ({ activityTime: goTime(time), activityTimeNanos: time }),
  (time: bigint) => ({ activityTime: goTimeInNepal(time), activityTimeNanos: Number(time) }),
  (time: bigint) => ({ activityTime: rfc3339(time), time: rfc3339(time + HOUR) }),
  (time: bigint) => ({ activityTimeNanos: time, time: rfc3339(time + HOUR) }),
  (time: bigint) => ({ activityTime: "unknown", activityTimeNanos: String(time) }),
  (time: bigint) => ({ time: rfc3339(time) }),
];

const record = (season: Season) =>
  merged(
    fc.tuple(oneOf(TIME_FORMS), instant(season)).map(([form, time]) => form(time)),
    fc.record({
      activityTypes: texts("activityType"),
      svc: text("service"),
      identity,
      cyralContext: block(3, fc.record({ user: text("contextUser"), serviceName: text("contextService", 7) })),
      repo,
      client: client(season),
      sidecar: block(8, fc.record({ name: text("sidecar"), autoScalingGroupInstance: text("sidecarNode", 5) })),
      autoScalingGroupInstance: text("sidecarNode", 1),
      connectionError: text("error", 1),
      request,
      response,
      policyViolated: flag(2),
      policyViolations,
      blockedQuery: flag(3),
    }),
  );

/**
 * Records in no order of time. Some come again under a new id with other numbers, so that a row of a rollup sums
 * several; some come again under the same id, and are duplicates.
 */
export function drawRecords(season: Season, seed: number, size: number): Json[] {
  const bursts = fc.sample(fc.tuple(record(season), some(response, 0, 1), upTo(9)), { seed, numRuns: size });
  return bursts.flatMap(([drawn, responses, die], index) => {
    const first = { [die === 0 ? "activityID" : "activityId"]: `a${index}`, ...drawn };
    const repeats = responses.map((other) => ({ ...drawn, activityId: `a${index}+`, response: other }));
    const duplicates = die === 1 ? [{ ...first, svc: "a duplicate" }] : [];
    return [first, ...repeats, ...duplicates];
  });
}
