// Identities, repos, policies and sessions, each under a key, from activities that stand oldest first.
import type { Activity } from "./activity.ts";
import type { ActivitySet } from "./activity-set.ts";
import type { Entry } from "./lists.ts";
import { compare, sortBy } from "./order.ts";
import { toIso } from "./time.ts";
import { block, integer, text, unique } from "./values.ts";

const idElseName = (id: string | null, name: string | null) => (id ? `id:${id}` : name && `name:${name}`);

export const identityKey = (values: Entry) => values.identity;
export const repoKey = (values: Entry) => idElseName(values.repoId, values.repo);
export const policyKey = (violation: Entry) => idElseName(violation.policyId, violation.policy);
export const sessionKey = (values: Entry) => values.session;

type KeyOf = (entry: Entry) => string | null;

function setsBy(all: ActivitySet, keyOf: KeyOf): [string, ActivitySet][] {
  const keys = unique(all.activities.map(({ values }) => keyOf(values)));
  return keys.map((key) => [key, all.narrow({ tests: [({ values }) => keyOf(values) === key] })]);
}

/** What the latest activity says, of those that say anything. Of several at one instant, what sorts first. */
function latest(set: ActivitySet, read: (activity: Activity) => Entry[]): Entry | undefined {
  const said = set.activities.flatMap((activity) => read(activity).map((entry) => ({ entry, time: activity.time })));
  return sortBy(said, ({ entry, time }) => [-time, ...Object.values(entry).map((value) => value ?? "")])[0]?.entry;
}

const latestValue = (set: ActivitySet, read: (activity: Activity) => (string | null)[]) =>
  latest(set, (activity) => unique(read(activity)).map((value) => ({ value })))?.value;

function common(key: string, set: ActivitySet) {
  const [first, last] = [set.activities[0].time, set.activities[set.activities.length - 1].time];
  return { key, set, first, last, firstSeen: toIso(first), lastSeen: toIso(last) };
}

export const identities = (all: ActivitySet) =>
  setsBy(all, identityKey).map(([name, set]) => {
    const logged = set.activities.map(({ values }) => values);
    const userGroups = set.activities.flatMap(({ lists }) => lists.userGroups.map((entry) => entry.userGroup));
    return {
      ...common(name, set),
      name,
      kind: logged.some((values) => values.identityKind === "person") ? "person" : "account",
      groups: unique([...logged.map((values) => values.group), ...userGroups]).sort(compare),
      repoUsers: unique(logged.map((values) => values.repoUser)).sort(compare),
      repoKeys: unique(logged.map(repoKey)),
    };
  });

export const repos = (all: ActivitySet) =>
  setsBy(all, repoKey).map(([key, set]) => {
    const fields = latest(set, ({ values, record }) => {
      const { host, port } = block(record.repo);
      return [{ name: values.repo, type: values.repoType, host: text(host), port: integer(port)?.toString() ?? null }];
    });
    return { ...common(key, set), repoId: set.activities[0].values.repoId, ...fields };
  });

export const policies = (all: ActivitySet) =>
  unique(all.activities.flatMap(({ lists }) => lists.violations.map(policyKey))).map((key) => {
    const set = all.narrow({ entryTests: [{ list: "violations", test: (entry) => policyKey(entry) === key }] });
    const logged = (dimension: string) =>
      latestValue(set, (activity) => set.entries(activity, "violations").map((entry) => entry[dimension])) ?? null;
    return { ...common(key, set), policyId: logged("policyId"), name: logged("policy") };
  });

export const sessions = (all: ActivitySet) =>
  setsBy(all, sessionKey).map(([connectionId, set]) => {
    const { activities } = set;
    const start = activities.find(({ connectionTime }) => connectionTime)?.connectionTime ?? activities[0].time;
    const closing = activities.findLast(({ lists }) =>
      lists.activityTypes.some((entry) => entry.activityType === "closedConnection"),
    );
    return {
      ...common(connectionId, set),
      connectionId,
      start,
      startedAt: toIso(start),
      duration: activities[activities.length - 1].time - activities[0].time,
      durationMs: Number(activities[activities.length - 1].time - activities[0].time) / 1e6,
      closedAt: toIso(closing?.time ?? null),
      identityKey: latestValue(set, ({ values }) => [identityKey(values)]),
      repoKey: latestValue(set, ({ values }) => [repoKey(values)]),
    };
  });
