import { ApiError } from "../../model/errors.ts";
import { type ActivitySet, commonFilter, EVERYTHING, narrow, type Pin } from "../filter/activity-set.ts";
import { not, or } from "../filter/condition.ts";
import { DIMENSIONS } from "../vocabulary/dimensions.ts";

/** Each is a condition of its own in the SQL. */
const MAX_CLUSTERS = 1000;

/** Keys that differ only in the dimension that has the most values, so that one list of values covers them. */
function clustersOf(keys: Pin[][]): Pin[][][] {
  const counts = (keys[0] ?? []).map((_, index) => new Set(keys.map((key) => key[index]?.value)).size);
  const varied = counts.indexOf(Math.max(...counts));
  const clusters = new Map<string, Pin[][]>();
  for (const key of keys) {
    const shared = JSON.stringify(key.toSpliced(varied, 1).map(({ value }) => value));
    if (!clusters.get(shared)?.push(key)) clusters.set(shared, [key]);
  }
  return [...clusters.values()];
}

/** The set's activities that are in none of the groups with these keys. */
export function othersOf(set: ActivitySet, keys: Pin[][]): ActivitySet {
  const clusters = clustersOf(keys);
  if (clusters.length > MAX_CLUSTERS) {
    throw new ApiError(
      "LIMIT_EXCEEDED",
      `others cannot leave out these ${keys.length} groups of several dimensions. Give a limit of ${MAX_CLUSTERS} or less.`,
    );
  }
  // An activity is in a group only through an entry that the set chooses.
  const { entryTests, pins } = set;
  const chosenEntries = {
    ...EVERYTHING,
    entryTests,
    pins: pins.filter(({ dimension }) => DIMENSIONS[dimension].isList),
  };
  const listed = clusters.map(
    (cluster) => commonFilter(cluster.map((key) => narrow(chosenEntries, { pins: key }))).condition,
  );
  return narrow(set, { conditions: [not(or(...listed))] });
}
