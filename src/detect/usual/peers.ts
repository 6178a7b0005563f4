import { type JudgedDay, type KnownIdentity, once } from "../history.ts";

/** Without groups, two identities are peers when they share this much of the datasets that either uses. */
const LEAST_OVERLAP = 0.4;

/** The datasets that it used before the judged day. */
export const knownDatasets = once(({ past }: KnownIdentity) => {
  const known = new Set<string>();
  for (const { datasets } of past) for (const dataset of datasets) known.add(dataset);
  return known;
});

/** Those of its latest day. */
export const groupsOf = ({ today, past }: KnownIdentity): string[] => (today ?? past.at(-1))?.groups ?? [];

export const isPerson = ({ today, past }: KnownIdentity): boolean => (today ?? past.at(-1))?.isPerson ?? false;

/** Whether it has joined a group since the first of its days. Its own past then says little about its new work. */
export function hasChangedGroup(member: KnownIdentity): boolean {
  const early = member.past.slice(0, Math.ceil(member.past.length / 2)).flatMap(({ groups }) => groups);
  return early.length > 0 && groupsOf(member).some((group) => !early.includes(group));
}

function worksLike(datasets: Set<string>, other: KnownIdentity): boolean {
  const theirs = knownDatasets(other);
  const shared = [...datasets].filter((dataset) => theirs.has(dataset)).length;
  return shared > 0 && shared >= LEAST_OVERLAP * (datasets.size + theirs.size - shared);
}

/** The others in its groups. Where the logs name no group, those of its kind that use much the same datasets. */
export const peersOf = once((member: KnownIdentity, { members }: JudgedDay): KnownIdentity[] => {
  const groups = groupsOf(member);
  const others = members.filter((other) => other !== member && other.past.length > 0);
  if (groups.length > 0) return others.filter((other) => groupsOf(other).some((group) => groups.includes(group)));
  const datasets = member.past.length > 0 ? knownDatasets(member) : new Set(member.today?.datasets);
  return others.filter((other) => isPerson(other) === isPerson(member) && worksLike(datasets, other));
});
