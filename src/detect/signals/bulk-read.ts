import { type Actor, type JudgedDay, type KnownIdentity, LEAST_ACTIVE_DAYS } from "../history.ts";
import { EXTREME, type Observation, STRONG, type Strength, strongest, WEAK, weakened } from "../observation.ts";
import { dayRange } from "../range.ts";
import { largest, median, quantile } from "../statistics.ts";
import { isMonthEnd, mayRecur } from "../usual/calendar.ts";
import { hasChangedGroup, peersOf } from "../usual/peers.ts";
import {
  labelMeasuresOf,
  mostLabelledRows,
  OVERALL_MEASURES,
  type ReadMeasure,
  riseOfPeers,
} from "../usual/read-measures.ts";
import { number } from "../wording.ts";

/** How many times a usual day, a busy day, and the measure's least amount. */
const LEVELS: { strength: Strength; usual: number; busy: number; least: number }[] = [
  { strength: EXTREME, usual: 30, busy: 10, least: 10 },
  { strength: STRONG, usual: 5, busy: 3, least: 1 },
  { strength: WEAK, usual: 3, busy: 1.5, least: 0.5 },
];

/** The most that it reads in the ordinary way. One day alone does not count, unless it may be due again. */
function ownBusyDay({ today, past }: Actor, { of }: ReadMeasure): number {
  const recurring = past.filter(({ day }) => mayRecur(day, today.day));
  return Math.max(quantile(past.map(of), 0.93), largest(recurring.map(of)));
}

/** A few weeks show too few of an identity's busy days. Its peers show how large those get, and how far above usual. */
function peersBusyDay(peers: KnownIdentity[], { of }: ReadMeasure, usual: number | null): number {
  const amounts = peers.map(({ past }) => past.map(of));
  // The peer that read the most may have been an incident itself. So may the largest day of an only peer.
  const [, secondMost = 0] = (peers.length > 1 ? amounts.map(largest) : amounts.flat()).sort((a, b) => b - a);
  const busy = Math.min(quantile(amounts.flat(), 0.98), secondMost);
  if (usual === null) return busy;
  const rises = amounts.flatMap((own) => {
    const theirUsual = Math.max(1, median(own));
    return own.map((amount) => amount / theirUsual);
  });
  return Math.min(busy, Math.max(1, usual) * quantile(rises, 0.98));
}

function observe(actor: Actor, day: JudgedDay, measure: ReadMeasure): Observation | null {
  const { today, past } = actor;
  const amount = measure.of(today);
  const levelAbove = (usual: number, busy: number): (typeof LEVELS)[number] | undefined =>
    LEVELS.find((level) => amount >= Math.max(level.usual * usual, level.busy * busy, level.least * measure.least));
  const ownBusy = ownBusyDay(actor, measure);
  if (!levelAbove(median(past.map(measure.of)), ownBusy)) return null;

  const peers = peersOf(actor, day);
  const peerDays = peers.flatMap((peer) => peer.past);
  const hasHabits = past.length >= LEAST_ACTIVE_DAYS && !hasChangedGroup(actor);
  // Sharing datasets with other accounts does not tell how much a new one is meant to read.
  if (!hasHabits && today.groups.length === 0) return null;
  // Where hardly anyone has read this before, there is no usual amount. NEW_DATA judges the first reading.
  const daysRead = [...past, ...peerDays].filter(measure.of).length;
  if (daysRead < (hasHabits ? LEAST_ACTIVE_DAYS : 15)) return null;

  const usual = median((hasHabits ? past : peerDays).map(measure.of));
  const isFirstMonthEnd = isMonthEnd(today.day) && (day.past[0]?.day ?? 0) > today.day - 28;
  // Large reads of other labels show that a large read of this one can be ordinary work too.
  const otherLabels =
    measure.label === undefined ? 0 : quantile([...past, ...peerDays].map(mostLabelledRows), 0.98) / 8;
  const busy =
    Math.max(ownBusy, otherLabels, peersBusyDay(peers, measure, hasHabits && past.length >= 10 ? usual : null)) *
    Math.max(riseOfPeers(actor, day, measure, today.day), isFirstMonthEnd ? 3 : 1);
  const level = levelAbove(usual, busy);
  if (!level) return null;
  return {
    strength: level.strength,
    what: measure.describe(amount),
    usual: `on a usual day${hasHabits ? "" : " in its group"}, ${number(usual)}`,
    observed: amount,
    expected: usual,
    unit: measure.unit,
    filter: { ...measure.filter, ...dayRange(today.day) },
  };
}

export function bulkRead(actor: Actor, day: JudgedDay): Observation | null {
  if (!day.hasHistory) return null;
  const overall = strongest(OVERALL_MEASURES.map((measure) => observe(actor, day, measure)));
  // A day's ordinary reading can fall on a label that is seldom read, so a rise in one label alone counts for less.
  const byLabel = labelMeasuresOf(actor.today).map((measure) => {
    const observation = observe(actor, day, measure);
    return observation && observation.strength > (overall?.strength ?? 0) ? weakened(observation) : observation;
  });
  return strongest([...byLabel, overall]);
}
