import {
  type Actor,
  type JudgedDay,
  type KnownIdentity,
  LEAST_ACTIVE_DAYS,
  LEAST_HISTORY_DAYS,
  once,
} from "../history.ts";
import {
  EXTREME,
  MOST_NAMES_IN_FILTER,
  type Observation,
  STRONG,
  type Strength,
  strongest,
  WEAK,
} from "../observation.ts";
import { SUCCESSES } from "../profile/activity-filters.ts";
import type { IdentityDay } from "../profile/profile.ts";
import { dayRange } from "../range.ts";
import { largest, median, quantile, sum } from "../statistics.ts";
import { mayRecur } from "../usual/calendar.ts";
import { hasChangedGroup, knownDatasets, peersOf } from "../usual/peers.ts";
import { counted, number } from "../wording.ts";

const LEAST_DATASETS = { weak: 6, strong: 10, extreme: 40 };

/** To judge a newcomer, its peers must have been seen on this many days after their own first ones. */
const LEAST_PEER_DAYS = 20;

/** How many datasets were new to it on each earlier day. Its first days are left out, when nearly all were. */
const discoveriesOf = once(({ past }: KnownIdentity) => {
  const seen = new Set<string>();
  return past
    .map(({ day, datasets }) => {
      const before = seen.size;
      for (const dataset of datasets) seen.add(dataset);
      return { day, count: seen.size - before };
    })
    .slice(LEAST_ACTIVE_DAYS - 1);
});

function byUntouched(actor: Actor, day: JudgedDay): Observation | null {
  const { today, past } = actor;
  const untouched = today.datasets.filter((name) => !knownDatasets(actor).has(name) && !today.created.includes(name));
  if (untouched.length < LEAST_DATASETS.weak) return null;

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

/** Over the weeks it may have touched most datasets once by chance. Going through them all in a day is a sweep too. */
function byBreadth(actor: Actor, day: JudgedDay): Observation | null {
  const { today, past } = actor;
  const breadthOn = ({ datasets }: IdentityDay): number => datasets.length;
  const [observed, expected] = [breadthOn(today), median(past.map(breadthOn))];
  const least = Math.max(2 * expected, expected + LEAST_DATASETS.strong, 1.5 * largest(past.map(breadthOn)));
  if (observed < least || past.length < 2 * LEAST_HISTORY_DAYS || hasChangedGroup(actor)) return null;
  if (
    observed <
    1.25 *
      quantile(
        peersOf(actor, day).flatMap((peer) => peer.past.map(breadthOn)),
        0.98,
      )
  )
    return null;
  // A long day also reaches more datasets, but comes back to each more often.
  const visitsOn = (own: IdentityDay): number => sum(own.hours) / Math.max(1, breadthOn(own));
  if (visitsOn(today) > 1.25 * median(past.map(visitsOn))) return null;
  return {
    strength: STRONG,
    what: `used ${counted(observed, "dataset")}`,
    usual: `on a usual day, ${number(expected)}`,
    observed,
    expected,
    unit: "datasets",
    filter: { ...SUCCESSES, ...dayRange(today.day) },
  };
}

export const sweep = (actor: Actor, day: JudgedDay): Observation | null =>
  day.hasHistory ? strongest([byUntouched(actor, day), byBreadth(actor, day)]) : null;
