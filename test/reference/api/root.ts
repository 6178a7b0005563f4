import type { Activity } from "./activity.ts";
import { ActivitySet } from "./activity-set.ts";
import { readDateTime } from "./date-time.ts";
import * as entities from "./entities.ts";
import { normal } from "./normal-forms.ts";
import { compare, type Direction } from "./order.ts";
import { page } from "./page.ts";
import { type Nodes, setFields } from "./set-fields.ts";
import { toIso, toMillis } from "./time.ts";

const ENTITY_ORDERS = {
  NAME: ({ name }) => name,
  FIRST_SEEN: ({ first }) => toMillis(first),
  LAST_SEEN: ({ last }) => toMillis(last),
};

/** Ties go by key, ascending, like those of groups. */
const ranked = (list, value, direction: Direction) =>
  list.toSorted((a, b) => compare(value(a), value(b), direction) || compare(a.key, b.key));

const matching = (list, filter) => list.filter(({ set }) => set.filter(filter).activities.length > 0);

function entityPage(list, { filter, search, lastSeenBefore, orderBy, direction, ...paging }) {
  const kept = matching(list, filter)
    .filter(({ name }) => !search || name?.toLowerCase().includes(search.toLowerCase()))
    .filter(({ last }) => !lastSeenBefore || last < readDateTime(lastSeenBefore));
  return page(ranked(kept, ENTITY_ORDERS[orderBy ?? "NAME"], direction ?? "ASC"), paging);
}

function sessionPage(list, { filter, openAt, orderBy, direction, ...paging }) {
  const at = openAt && readDateTime(openAt);
  const kept = matching(list, filter).filter(({ first, last }) => !at || (first <= at && at <= last));
  const value = ({ start, duration }) => (orderBy === "DURATION" ? duration : start);
  return page(ranked(kept, value, direction ?? "DESC"), paging);
}

const find = (list, key) => list.find((entity) => entity.key === key);

/** The Query object, for GraphQL's default resolvers. Activities stand oldest first. */
export function root(activities: Activity[]) {
  const all = new ActivitySet(activities);
  const nodes: Nodes = {
    activity: ({ activityId, time, values, lists, flags, records, bytes, executionNanos }) => ({
      ...flags,
      activityId,
      time: toIso(time),
      timeNanos: String(time),
      service: values.service,
      identity: () => find(identities, entities.identityKey(values)),
      repo: () => find(repos, entities.repoKey(values)),
      session: () => find(sessions, entities.sessionKey(values)),
      request: { ...values, ...flags },
      response: { ...flags, records, bytes, executionTimeMs: executionNanos && executionNanos / 1e6 },
      violations: () => lists.violations.map((entry) => nodes.violation({ time }, entry)),
    }),
    violation: (activity, entry) => ({
      time: toIso(activity.time),
      policy: () => find(policies, entities.policyKey(entry)),
      policyId: entry.policyId,
      policyName: entry.policy,
      severity: entry.severity,
      label: entry.violationLabel,
      accessType: entry.violationAccessType,
      activity: () => nodes.activity(activity),
    }),
  };
  const asSet = (entity) => ({ ...entity, ...setFields(entity.set, nodes) });
  const repos = ranked(entities.repos(all).map(asSet), ENTITY_ORDERS.NAME, "ASC");
  const policies = entities.policies(all).map(asSet);
  const identities = entities.identities(all).map((identity) => ({
    ...asSet(identity),
    repos: repos.filter(({ key }) => identity.repoKeys.includes(key)),
  }));
  const sessions = entities.sessions(all).map((session) => ({
    ...asSet(session),
    identity: find(identities, session.identityKey),
    repo: find(repos, session.repoKey),
  }));

  return {
    ...setFields(all, nodes),
    identities: (args) => entityPage(identities, args),
    repos: (args) => entityPage(repos, args),
    policies: (args) => entityPage(policies, args),
    sessions: (args) => sessionPage(sessions, args),
    identity: ({ name }) => find(identities, normal("identity", name)),
    repo: ({ repoId }) => find(repos, `id:${repoId}`),
    session: ({ connectionId }) => find(sessions, connectionId),
  };
}
