import { type Actor, type JudgedDay, LEAST_ACTIVE_DAYS, type Member, once } from "../history.ts";
import { EXTREME, MOST_NAMES_IN_FILTER, type Observation, STRONG, type Strength, WEAK } from "../observation.ts";
import { SUCCESSES } from "../profile/activity-filters.ts";
import { dayRange } from "../range.ts";
import { largest, median, quantile } from "../statistics.ts";
import { mayRecur } from "../usual/calendar.ts";
import { hasChangedGroup, knownDatasets, peersOf } from "../usual/peers.ts";
import { counted, number } from "../wording.ts";

const LEAST_DATASETS = { weak: 6, strong: 10, extreme: 40 };

/** To judge a newcomer, its peers must have been seen on this many days after their own first ones. */
const LEAST_PEER_DAYS = 20;

/** How many datasets were new to it on each earlier day. Its first days are left out, when nearly all were. */
const discoveriesOf = once(({ past }: Member) => {
  const seen = new Set<string>();
  return past
    .map(({ day, datasets }) => {
      const before = seen.size;
      for (const dataset of datasets) seen.add(dataset);
      return { day, count: seen.size - before };
    })
    .slice(LEAST_ACTIVE_DAYS - 1);
});

export function sweep(actor: Actor, day: JudgedDay): Observation | null {
  const { today, past } = actor;
  const untouched = today.datasets.filter((name) => !knownDatasets(actor).has(name) && !today.created.includes(name));
  if (!day.hasHistory || untouched.length < LEAST_DATASETS.weak) return null;

  const peers = peersOf(actor, day);
  const foreign = untouched.filter((name) => !peers.some((peer) => knownDatasets(peer).has(name)));
  // A newcomer to a group is expected to find its way through the group's datasets.
  const hasHabits = past.length >= LEAST_ACTIVE_DAYS && !hasChangedGroup(actor);
  const peersCounts = peers.flatMap((peer) => discoveriesOf(peer).map(({ count }) => count));
  if (!hasHabits && peersCounts.length < LEAST_PEER_DAYS) return null;
  const datasets = (hasHabits ? untouched : foreign).slice(0, MOST_NAMES_IN_FILTER);

  const own = discoveriesOf(actor);
  const counts = own.map(({ count }) => count);
  const busy = Math.max(
    quantile(counts, 0.9),
    largest(own.map((earlier) => (mayRecur(earlier.day, today.day) ? earlier.count : 0))),
    quantile(peersCounts, 0.98),
  );
  const { length } = datasets;
  if (length < Math.max(LEAST_DATASETS.weak, 1.5 * busy)) return null;

  const isMostlyForeign = foreign.length >= length / 2;
  let strength: Strength = WEAK;
  if (length >= Math.max(LEAST_DATASETS.strong, (isMostlyForeign ? 2 : 4) * busy)) strength = STRONG;
  if (foreign.length >= Math.max(LEAST_DATASETS.extreme, 8 * busy)) strength = EXTREME;
  return {
    strength,
    what: `used ${counted(length, "dataset")} that ${hasHabits ? "it" : "its group"} had not used before`,
    usual: `on a usual day, ${number(median(counts))}`,
    observed: length,
    expected: median(counts),
    unit: "datasets",
    filter: { ...SUCCESSES, dataset: { in: datasets }, ...dayRange(today.day) },
  };
}
