import { type Actor, type JudgedDay, LEAST_HISTORY_DAYS } from "../history.ts";
import { type Observation, STRONG, strongest, WEAK } from "../observation.ts";
import type { IdentityDay } from "../profile/profile.ts";
import { dayRange } from "../range.ts";
import { median, quantile, sum } from "../statistics.ts";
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
}

/** Compares the last active days with all those before them, on a logarithmic scale. */
function runOf(days: IdentityDay[], amounts: number[], length: number, least: number): Run | null {
  const [before, recent] = [amounts.slice(0, -length), amounts.slice(-length)];
  const usual = median(before);
  // What it seldom read before is a change of work, which NEW_DATA judges.
  if (usual === 0) return null;
  const floor = least / 20;
  const height = (amount: number): number => Math.log((amount + floor) / (usual + floor));
  const isRaised = (amount = 0): boolean => height(amount) >= Math.log(RAISED);
  if (!isRaised(recent[0]) || !isRaised(recent.at(-1)) || sum(recent) < least) return null;

  const spread = Math.max(0.3, height(quantile(before, 0.84)), -height(quantile(before, 0.16)) / 2);
  const deviations = recent.map((amount) => Math.min(MOST_PER_DAY, height(amount) / spread));
  const score = sum(deviations) / length / Math.sqrt(1 / length + 1 / before.length);
  return { days: days.slice(-length), usual, rise: Math.exp(height(median(recent))), score };
}

/** The clearest run that ends with the last of the days, and is more than a month's end. */
function findRun(days: IdentityDay[], { of, least }: ReadMeasure, leastRise: number): Run | undefined {
  const amounts = days.map(of);
  // Most identities stop here, which spares comparing every length of run.
  if (median(amounts.slice(-SHORTEST_RUN)) <= RAISED * median(amounts.slice(0, amounts.length >> 1))) return undefined;
  const recent = days.filter(({ day }) => day > (days.at(-1)?.day ?? 0) - LONGEST_RUN_DAYS);
  let best: Run | undefined;
  for (let length = SHORTEST_RUN; length <= Math.min(recent.length, days.length - LEAST_HISTORY_DAYS); length++) {
    const run = runOf(days, amounts, length, least);
    if (!run || run.days.filter(({ day }) => !isMonthEnd(day)).length < 2) continue;
    if (run.rise >= leastRise && run.score >= (best?.score ?? LEAST_SCORE)) best = run;
  }
  return best;
}

/** A label that is still a small part of its reading may only have become part of its work. */
function isSmall({ days }: Run, { label, of }: ReadMeasure, past: IdentityDay[]): boolean {
  return label !== undefined && median(days.map(of)) < median(past.map(ROWS.of)) / 2;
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
      measures.some((other) => {
        const days = past.slice(0, past.length - back);
        const earlier = findRun(days, other, leastRise);
        return earlier && !isSmall(earlier, other, days);
      }),
    );
    const [observed, expected] = [sum(run.days.map(measure.of)), run.usual * run.days.length];
    return {
      strength: isKnown || isSmall(run, measure, past) ? WEAK : STRONG,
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
