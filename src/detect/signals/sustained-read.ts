import { type Actor, type JudgedDay, LEAST_HISTORY_DAYS } from "../history.ts";
import { type Observation, STRONG, strongest, WEAK } from "../observation.ts";
import type { IdentityDay } from "../profile/profile.ts";
import { dayRange } from "../range.ts";
import { largest, median, quantile, sum } from "../statistics.ts";
import { isMonthEnd } from "../usual/calendar.ts";
import { isService } from "../usual/clients.ts";
import { hasChangedGroup } from "../usual/peers.ts";
import { labelMeasuresOf, OVERALL_MEASURES, type ReadMeasure, ROWS, riseOfPeers } from "../usual/read-measures.ts";
import { number } from "../wording.ts";

const SHORTEST_RUN = 4;
const LONGEST_RUN_DAYS = 21;
/** The run's middle day has at least this many times the usual amount. Services grow in steps, so they need more. */
const LEAST_RISE = { person: 2, service: 3 };
/** In standard errors. No day counts for more than `MOST_PER_DAY` standard deviations, so it takes many. */
const LEAST_SCORE = 3.8;
const MOST_PER_DAY = 2.5;

/** A run begins and ends with days that have this many times the usual amount. */
const RAISED = 1.5;

interface Run {
  days: IdentityDay[];
  usual: number;
  rise: number;
  score: number;
  /** Each of its days is above every earlier one, which chance seldom brings about however much the days vary. */
  isAboveAll: boolean;
}

/** Compares the last active days with all those before them, on a logarithmic scale. */
function runOf(days: IdentityDay[], amounts: number[], length: number, least: number): Run | null {
  const [earlier, recent] = [amounts.slice(0, -length), amounts.slice(-length)];
  // The peak at the last month's end is no measure of how ordinary days vary.
  const ordinary = earlier.filter((_, index) => !isMonthEnd(days[index]?.day ?? 0));
  const before = ordinary.length >= LEAST_HISTORY_DAYS ? ordinary : earlier;
  const usual = median(before);
  // What it seldom read before is a change of work, which NEW_DATA judges.
  if (quantile(before, 0.25) === 0) return null;
  const floor = least / 20;
  const height = (amount: number): number => Math.log((amount + floor) / (usual + floor));
  const isRaised = (amount = 0): boolean => height(amount) >= Math.log(RAISED);
  if (!isRaised(recent[0]) || !isRaised(recent.at(-1)) || sum(recent) < least) return null;

  // Where a few days hold most of the reading, several such days in a row are chance. The largest may be an incident.
  const mean = (sum(before) - largest(before)) / (before.length - 1);
  if (sum(recent) < RAISED * mean * length) return null;

  const spread = Math.max(0.3, (height(quantile(before, 0.84)) - height(quantile(before, 0.16))) / 2);
  const deviations = recent.map((amount) => Math.min(MOST_PER_DAY, height(amount) / spread));
  const score = sum(deviations) / length / Math.sqrt(1 / length + 1 / before.length);
  const isAboveAll = length > SHORTEST_RUN && before.length >= 2 * length && Math.min(...recent) > largest(before);
  return { days: days.slice(-length), usual, rise: Math.exp(height(median(recent))), score, isAboveAll };
}

/** The clearest run that ends with the last of the days, and is more than a month's end. */
function findRun(days: IdentityDay[], { of, least, label }: ReadMeasure, leastRise: number): Run | undefined {
  const amounts = days.map(of);
  // Most identities stop here, which spares comparing every length of run.
  if (median(amounts.slice(-SHORTEST_RUN)) <= RAISED * median(amounts.slice(0, amounts.length >> 1))) return undefined;
  const recent = days.filter(({ day }) => day > (days.at(-1)?.day ?? 0) - LONGEST_RUN_DAYS);
  let best: Run | undefined;
  for (let length = SHORTEST_RUN; length <= Math.min(recent.length, days.length - LEAST_HISTORY_DAYS); length++) {
    const run = runOf(days, amounts, length, least);
    if (!run || run.days.filter(({ day }) => !isMonthEnd(day)).length < 2) continue;
    // A label that is a small part of what it reads has only become part of its work.
    if (label !== undefined && sum(run.days.map(of)) < sum(run.days.map(ROWS.of)) / 2) continue;
    const isClear = run.rise >= leastRise && (run.score >= LEAST_SCORE || run.isAboveAll);
    if (isClear && run.score >= (best?.score ?? 0)) best = run;
  }
  return best;
}

export function sustainedRead(actor: Actor, day: JudgedDay): Observation | null {
  if (hasChangedGroup(actor)) return null;
  const { today, past } = actor;
  const leastRise = isService(actor, day) ? LEAST_RISE.service : LEAST_RISE.person;
  const measures = [...labelMeasuresOf(today), ...OVERALL_MEASURES];

  const observations = measures.map((measure): Observation | null => {
    const run = findRun([...past, today], measure, leastRise);
    const first = run?.days[0]?.day ?? 0;

    if (!run || run.rise < leastRise * riseOfPeers(actor, day, measure, first)) return null;

    // A run is worth a person's time once. On its further days it is context.
    const isKnown = [0, 1, 2].some((back) =>
      measures.some((other) => findRun(past.slice(0, past.length - back), other, leastRise)),
    );
    const [observed, expected] = [sum(run.days.map(measure.of)), run.usual * run.days.length];
    return {
      strength: isKnown ? WEAK : STRONG,
      what: `${measure.describe(observed)} over ${run.days.length} active days`,
      usual: `on as many usual days, ${number(expected)}`,
      observed,
      expected,
      unit: measure.unit,
      filter: { ...measure.filter, ...dayRange(first, today.day) },
    };
  });
  return strongest(observations);
}
