import type { Activity } from "./activity.ts";
import type { ActivitySet } from "./activity-set.ts";
import { conditions, matchesNumber, singleValue } from "./filter.ts";
import { buckets } from "./intervals.ts";
import { type Entry, LIST_NAMES, listOf } from "./lists.ts";
import { compare, compareAll } from "./order.ts";
import { fieldName, metricValue } from "./stats.ts";

export interface Group {
  key: Entry;
  set: ActivitySet;
  time?: bigint;
  isOthers?: boolean;
}

const meets = ({ set }: Group, having, timeZone: string): boolean =>
  (having ?? []).every(({ measure, metric, is }) =>
    matchesNumber(metricValue(set, metric ?? { measure }, timeZone), is),
  );

export function breakdown(set: ActivitySet, args): Group[] {
  const { by, having, orderBy, rankBy, direction, limit, offset, others } = args;
  const timeZone = args.timeZone ?? "UTC";
  const ranking = rankBy ?? { measure: orderBy ?? "COUNT" };
  const listed = groups(set, by.map(fieldName), timeZone)
    .filter((group) => meets(group, having, timeZone))
    .map((group) => ({ group, rank: metricValue(group.set, ranking, timeZone), key: Object.values(group.key) }))
    .sort((a, b) => compare(a.rank, b.rank, direction ?? "DESC") || compareAll(a.key, b.key))
    .slice(offset ?? 0)
    .slice(0, limit ?? undefined)
    .map(({ group }) => group);
  return others ? [...listed, { key: {}, set: set.without(listed.map((group) => group.set)), isOthers: true }] : listed;
}

export function timeseries(
  set: ActivitySet,
  { interval, by, limit, orderBy, rankBy, others, having, ...args },
): Group[] {
  const timeZone = args.timeZone ?? "UTC";
  const last = set.activities.at(-1);
  const from = set.from ?? set.activities.at(0)?.time;
  const to = set.to ?? (last && last.time + 1n);
  if (from === undefined || to === undefined) return [];
  const series = by?.length ? breakdown(set, { by, limit, orderBy, rankBy, others, timeZone }) : [{ key: {}, set }];
  return buckets(from, to, interval, timeZone)
    .flatMap((bucket) =>
      series.map((each) => ({ ...each, time: bucket.from, set: each.set.between(bucket.from, bucket.to) })),
    )
    .filter((row) => meets(row, having, timeZone));
}

function groups(set: ActivitySet, by: string[], timeZone: string): Group[] {
  const keys = set.activities.flatMap((activity) => keysOf(set, activity, by, timeZone));
  const different = new Map(keys.map((key) => [JSON.stringify(key), key]));
  return [...different.values()].map((key) => ({ key, set: set.narrow(keyConditions(key, timeZone)) }));
}

/** One key for each way to take an entry from every list that is grouped by. */
function keysOf(set: ActivitySet, activity: Activity, by: string[], timeZone: string): Entry[] {
  let keys: Entry[] = [
    Object.fromEntries(by.map((dimension) => [dimension, singleValue(activity, dimension, timeZone)])),
  ];
  for (const list of LIST_NAMES) {
    const dimensions = by.filter((dimension) => listOf(dimension) === list);
    if (dimensions.length === 0) continue;
    const parts = set
      .entries(activity, list)
      .filter((entry) => dimensions.every((dimension) => entry[dimension] !== null))
      .map((entry) => Object.fromEntries(dimensions.map((dimension) => [dimension, entry[dimension]])));
    keys = keys.flatMap((key) => parts.map((part) => ({ ...key, ...part })));
  }
  return keys;
}

function keyConditions(key: Entry, timeZone: string) {
  const result = conditions();
  for (const [dimension, value] of Object.entries(key)) {
    const list = listOf(dimension);
    if (list) result.entryTests.push({ list, test: (entry) => entry[dimension] === value });
    else result.tests.push((activity) => singleValue(activity, dimension, timeZone) === value);
  }
  return result;
}
