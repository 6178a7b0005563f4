// Identities, repos, policies and sessions, each under a key, from activities that stand oldest first.
import type { ActivitySet } from "./activity-set.ts";
import type { Entry } from "./lists.ts";
import { compare } from "./order.ts";
import { toIso } from "./time.ts";
import { block, number, text, unique } from "./values.ts";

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
    const { values, record } = set.activities[set.activities.length - 1];
    const { host, port } = block(record.repo);
    const { repoId, repo: name, repoType: type } = values;
    return { ...common(key, set), repoId, name, type, host: text(host), port: number(port) };
  });

export const policies = (all: ActivitySet) =>
  unique(all.activities.flatMap(({ lists }) => lists.violations.map(policyKey))).map((key) => {
    const set = all.narrow({ entryTests: [{ list: "violations", test: (entry) => policyKey(entry) === key }] });
    const [latest] = set.entries(set.activities[set.activities.length - 1], "violations").slice(-1);
    return { ...common(key, set), policyId: latest.policyId, name: latest.policy };
  });

export const sessions = (all: ActivitySet) =>
  setsBy(all, sessionKey).map(([connectionId, set]) => {
    const { activities } = set;
    const start = activities.find(({ connectionTime }) => connectionTime)?.connectionTime ?? activities[0].time;
    const closing = activities.findLast(({ lists }) =>
      lists.activityTypes.some((entry) => entry.activityType === "closedConnection"),
    );
    const latest = (keyOf: KeyOf) => activities.map(({ values }) => keyOf(values)).findLast((key) => key !== null);
    return {
      ...common(connectionId, set),
      connectionId,
      start,
      startedAt: toIso(start),
      closedAt: toIso(closing?.time ?? null),
      identityKey: latest(identityKey),
      repoKey: latest(repoKey),
    };
  });
