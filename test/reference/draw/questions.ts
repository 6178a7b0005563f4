import fc from "fast-check";
import { fieldName, MEASURES } from "../api/stats.ts";
import { merged, oneOf, some, sometimes, upTo, weighted } from "./draw.ts";
import { closedRange, dateTime, filter, numberCondition, partOf, VALUES } from "./filters.ts";
import type { Season } from "./instants.ts";
import { POOLS, TIME_ZONES } from "./pools.ts";
import { printArguments, printField } from "./print.ts";

type Selection = fc.Arbitrary<string>;

const DIMENSIONS = Object.keys(VALUES)
  .filter((name) => name !== "statement")
  .map((name) => name.replace(/[A-Z]/g, "_$&").toUpperCase());
const COUNTABLE = DIMENSIONS.filter((name) => name !== "HOUR_OF_DAY" && name !== "DAY_OF_WEEK");

const optional = <T>(inTen: number, values: T[]) => sometimes(inTen, oneOf([...values, null]));
const timeZone = optional(6, TIME_ZONES);
const direction = optional(6, ["ASC", "DESC"]);
const measure = optional(6, Object.keys(MEASURES));

const field = (name: string, args: fc.Arbitrary<object>, selection: Selection): Selection =>
  fc.tuple(args, selection).map(([drawn, fields]) => printField(name, drawn, fields));

const all = (...selections: (Selection | string)[]): Selection =>
  fc
    .tuple(...selections.map((each) => (typeof each === "string" ? fc.constant(each) : each)))
    .map((parts) => parts.join(" ").trim());

const number = oneOf(["records", "bytes", "executionTimeMs"]);
const total = weighted(
  [4, oneOf(["count", "errorCount", "sensitiveCount", "blockedCount", "violationCount", "firstSeen", "lastSeen"])],
  [2, oneOf(COUNTABLE).map((name) => `${fieldName(name)}Values: distinct(of: ${name})`)],
  [3, all(number, "{", oneOf(["sum", "avg", "min", "max", "sum avg min max"]), "}")],
  [
    1,
    all(
      number,
      oneOf([0, 1, 50, 90, 99, 100]).map((p) => `{ p${p}: percentile(p: ${p}) }`),
    ),
  ],
);
const plainTotals = some(total, 1, 4).map((fields) => fields.join(" "));

const SHIFTS = ["1h", "90m", "24h", "1d", "2d", "1w", "1mo", 1];

/** Only the percentiles 0 and 100 are exact, so only they can rank groups as the reference does. */
function metric(season: Season, percents = [0, 100], depth = 2): fc.Arbitrary<object> {
  const percentile = fc.record({ of: oneOf(["RECORDS", "BYTES", "EXECUTION_TIME"]), p: oneOf(percents) });
  return merged(
    weighted(
      [6, fc.record({ measure: oneOf(Object.keys(MEASURES)) })],
      [2, fc.record({ distinct: oneOf(COUNTABLE) })],
      [percents.length - 1, fc.record({ percentile })],
    ),
    weighted(
      [3, fc.constant({})],
      [3, fc.record({ filter: filter(season, 1) })],
      [2, fc.record({ filter: closedRange(season), shift: oneOf(SHIFTS) })],
    ),
    depth > 0 ? fc.record({ per: sometimes(2 * depth, metric(season, [0, 100], depth - 1)) }) : fc.constant({}),
  );
}

/** The alias tells `differences` how near the value must be. */
const value = (of: object) => `${of.percentile ? "approximate" : "exact"}: value(${printArguments({ of })})`;

const dimensions = weighted(
  [6, some(oneOf(DIMENSIONS), 1, 1)],
  [4, some(oneOf(DIMENSIONS), 2, 2)],
  [1, some(oneOf(DIMENSIONS), 3, 3)],
  [1, some(oneOf(["DATASET", "FIELD", "LABEL", "TAG", "ACCESS_TYPE"]), 2, 2)],
  [1, some(oneOf(["POLICY", "POLICY_ID", "SEVERITY", "VIOLATION_LABEL"]), 2, 2)],
).map((names) => [...new Set(names)]);

const pageOf = (size: number) => upTo(size - 1).chain((n) => oneOf([{ first: n + 1 }, { last: n + 1 }]));

/** Relay leaves the flag for the other direction open. */
const connection = (name: string, args: fc.Arbitrary<object>, size: number, node: Selection): Selection =>
  fc.tuple(args, pageOf(size), node).map(([drawn, page, fields]) => {
    const flag = page.first ? "hasNextPage" : "hasPreviousPage";
    return printField(name, { ...drawn, ...page }, `totalCount pageInfo { ${flag} } nodes { ${fields} }`);
  });

export const NODE_FIELDS = {
  activities: "activityId time timeNanos service policyViolated blocked",
  violations: "time policyId policyName severity label accessType activity { activityId }",
  identities: "name kind groups repoUsers firstSeen lastSeen",
  repos: "repoId name type host port firstSeen lastSeen",
  policies: "policyId name firstSeen lastSeen",
  sessions: "connectionId startedAt closedAt durationMs",
};

const LINKS = {
  activities: ["identity { name kind }", "repo { repoId name }", "session { connectionId }", "violations { severity }"],
  violations: ["policy { policyId name }"],
  identities: ["repos { repoId name }"],
  repos: [""],
  policies: [""],
  sessions: ["identity { name }", "repo { repoId name }"],
};

export type ListName = keyof typeof NODE_FIELDS;

/** The arguments of each connection, less those of paging. */
export function listArguments(season: Season): Record<ListName, fc.Arbitrary<object>> {
  const filtered = { filter: sometimes(7, filter(season)) };
  const entity = (names: string[]) =>
    fc.record({
      filter: sometimes(5, filter(season)),
      search: sometimes(2, partOf(names, upTo(9), 2)),
      lastSeenBefore: sometimes(1, dateTime(season)),
      orderBy: optional(7, ["NAME", "FIRST_SEEN", "LAST_SEEN"]),
      direction,
    });
  return {
    activities: fc.record({
      ...filtered,
      orderBy: optional(7, ["TIME", "RECORDS", "BYTES", "EXECUTION_TIME"]),
      direction,
    }),
    violations: fc.record(filtered),
    identities: entity(VALUES.identity),
    repos: entity(POOLS.repo),
    policies: entity(POOLS.policy),
    sessions: fc.record({
      ...filtered,
      openAt: sometimes(4, dateTime(season)),
      orderBy: optional(6, ["START", "DURATION"]),
      direction,
    }),
  };
}

const SHORT_INTERVALS = ["1h", "90m", "2h", "4h", "7h", 3_600_000];
const LONG_INTERVALS = ["12h", "24h", "1d", "1d", "2d", "1w", "2w", "1mo", "3mo", 86_400_000];

export function questions(season: Season): Selection {
  const anyFilter = filter(season);
  const lists = listArguments(season);
  const list = (name: ListName, size: number, more: Selection | string = "") =>
    connection(name, lists[name], size, all(NODE_FIELDS[name], sometimes(3, oneOf(LINKS[name])), more));

  const totals = all(plainTotals, sometimes(2, metric(season, [0, 1, 50, 90, 99, 100]).map(value)));
  const shifted = fc.record({
    filter: merged(sometimes(5, anyFilter), closedRange(season)),
    shift: oneOf(SHIFTS),
    timeZone,
  });
  const stats = (filterInTen: number) =>
    field("stats", weighted([5, fc.record({ filter: sometimes(filterInTen, anyFilter) })], [1, shifted]), totals);

  const rankBy = sometimes(3, metric(season));
  const others = optional(5, [true, true, true, false]);
  const having = merged(
    weighted([1, fc.record({ measure: oneOf(Object.keys(MEASURES)) })], [1, fc.record({ metric: metric(season) })]),
    fc.record({ is: numberCondition([0, 1, 2, 5, 10, 1000]) }),
  );
  const changeSinceYesterday = { metric: { measure: "COUNT", per: { measure: "COUNT", shift: "1d" } }, is: { lt: 2 } };
  const breakdown = (limit: fc.Arbitrary<unknown>, inside: Selection) =>
    fc
      .record({
        filter: sometimes(7, anyFilter),
        by: dimensions,
        having: sometimes(2, some(having, 0, 2)),
        orderBy: measure,
        rankBy,
        others,
        direction,
        limit,
        offset: optional(2, [1, 3]),
        timeZone,
      })
      .chain((args) =>
        field(
          "breakdown",
          fc.constant(args),
          all(
            `name isOthers key { ${args.by.map(fieldName).join(" ")} }`,
            args.rankBy ? printField("rank: stats", { timeZone: args.timeZone }, value(args.rankBy)) : "",
            inside,
          ),
        ),
      );

  const timeseries = (intervals: unknown[], inside: Selection) =>
    field(
      "timeseries",
      merged(
        fc.record({ filter: sometimes(7, anyFilter), interval: oneOf(intervals), timeZone }),
        sometimes(5, fc.record({ by: dimensions, limit: oneOf([1, 2, 3]), orderBy: measure, rankBy, others })),
        sometimes(3, fc.record({ having: some(weighted([3, having], [1, fc.constant(changeSinceYesterday)]), 1, 2) })),
      ),
      all("time name", inside),
    );

  const plainStats = field("stats", fc.constant({}), totals);
  const earlierStats = field("earlier: stats", fc.record({ shift: oneOf(["1h", "1d", "1w"]), timeZone }), totals);
  const few = oneOf([1, 2, 4]);
  const innermost = weighted(
    [4, stats(6)],
    [3, breakdown(few, plainStats)],
    [2, timeseries(["1d", "2d", "1w", "24h"], plainStats)],
    [2, list("activities", 3)],
    [2, list("violations", 3)],
  );
  const inner = weighted([6, innermost], [1, breakdown(few, innermost)]);
  const named = (name: string, args: Record<string, fc.Arbitrary<unknown>>, fields: string) =>
    field(name, fc.record(args), all(fields, inner));

  return weighted(
    [6, stats(9)],
    [8, breakdown(optional(5, [1, 3, 10]), plainStats)],
    [4, breakdown(few, inner)],
    [2, timeseries(SHORT_INTERVALS, plainStats)],
    [4, timeseries(LONG_INTERVALS, all(plainStats, sometimes(3, earlierStats)))],
    [2, timeseries(["2d", "1w", "1mo"], innermost)],
    [2, list("activities", 20)],
    [2, list("violations", 20)],
    ...(["identities", "repos", "policies", "sessions"] as const).map((name) => [
      2,
      list(name, 8, sometimes(6, inner)),
    ]),
    [1, named("identity", { name: oneOf(VALUES.identity) }, NODE_FIELDS.identities)],
    [1, named("repo", { repoId: oneOf(POOLS.repoId) }, NODE_FIELDS.repos)],
    [1, named("session", { connectionId: oneOf(POOLS.session) }, NODE_FIELDS.sessions)],
  ).map((selection) => `{ ${selection} }`);
}
