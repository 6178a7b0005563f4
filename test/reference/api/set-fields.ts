import type { Activity } from "./activity.ts";
import type { ActivitySet } from "./activity-set.ts";
import { breakdown, type Group, timeseries } from "./groups.ts";
import type { Entry } from "./lists.ts";
import { sortBy } from "./order.ts";
import { page } from "./page.ts";
import { stats } from "./stats.ts";
import { toIso } from "./time.ts";

/** Makes the GraphQL objects that lead on to identities, repos, policies and sessions. */
export interface Nodes {
  activity(activity: Activity): object;
  violation(activity: Activity, entry: Entry): object;
}

const ACTIVITY_ORDERS = { TIME: "time", RECORDS: "records", BYTES: "bytes", EXECUTION_TIME: "executionNanos" };

/** The five fields of every set of activities. */
export function setFields(set: ActivitySet, nodes: Nodes) {
  const slice = ({ key, time, set, isOthers = false }: Group) => ({
    key,
    isOthers,
    name: isOthers
      ? "(others)"
      : Object.values(key)
          .map((value) => value ?? "(none)")
          .join(" / ") || "all",
    time: toIso(time ?? null),
    ...setFields(set, nodes),
  });
  return {
    stats: ({ filter, shift, timeZone }) =>
      stats(shift ? set.filter(filter).shift(shift, timeZone ?? "UTC") : set.filter(filter), timeZone ?? "UTC"),
    breakdown: (args) => breakdown(set.filter(args.filter), args).map(slice),
    timeseries: (args) => timeseries(set.filter(args.filter), args).map(slice),
    activities: (args) => {
      const ranked = set.filter(args.filter).activities.map((activity, rank) => ({ activity, rank }));
      const field = ACTIVITY_ORDERS[args.orderBy ?? "TIME"];
      const sorted = sortBy(ranked, ({ activity, rank }) => [activity[field], rank], args.direction ?? "DESC");
      return page(
        sorted.map(({ activity }) => nodes.activity(activity)),
        args,
      );
    },
    violations: (args) => {
      const chosen = set.filter(args.filter);
      const newestFirst = chosen.activities
        .toReversed()
        .flatMap((activity) => chosen.entries(activity, "violations").map((entry) => nodes.violation(activity, entry)));
      return page(newestFirst, args);
    },
  };
}
