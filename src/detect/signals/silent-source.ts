import { type JudgedDay, LEAST_HISTORY_DAYS } from "../history.ts";
import { EXTREME, STRONG, type Strength, type SubjectObservation, WEAK } from "../observation.ts";
import { hourRange } from "../range.ts";
import { median, quantile, sum } from "../statistics.ts";
import { isWeekend } from "../usual/calendar.ts";
import { everyonesCounts, type HourlyCounts, hourlyCountsOf, pastSources } from "../usual/sources.ts";
import { counted, number } from "../wording.ts";

/** Silent hours in which it logs on nearly every such day, and what it logs in them even on a quiet one. */
const LEAST_MISSING = [
  { hours: 3, activities: 10 },
  { hours: 2, activities: 100 },
  { hours: 1, activities: 1000 },
];
/** A silence that began longer ago than this is of a source that has been retired. */
const LONGEST_HOURS = 72;
/** Of the hours at which it is in use at all, it logs in this share. Otherwise it does not log steadily. */
const LEAST_PRESENCE = 0.85;
const EXTREME_HOURS = 12;

/** Whole hours, which count from 1970. */
interface Silence {
  from: number;
  to: number;
}

const hoursOf = ({ from, to }: Silence): number[] => Array.from({ length: Math.max(0, to - from) }, (_, n) => from + n);

/** Those that reach into the judged day. The hour of the last activity in the store may not be over yet. */
function findSilences(counts: HourlyCounts, day: JudgedDay): Silence[] {
  const start = day.today.day * 24;
  const end = hoursOf({ from: start, to: start + 24 }).findLast(everyonesCounts(day)) ?? start;
  const silences: Silence[] = [];
  let from: number | undefined;
  for (let hour = start - LONGEST_HOURS; hour <= end; hour++) {
    if (hour < end && !counts(hour)) continue;
    if (from !== undefined && hour > Math.max(from, start)) silences.push({ from, to: hour });
    if (counts(hour)) from = hour + 1;
  }
  return silences;
}

interface UsualHour {
  usual: number;
  /** The share of such hours in which it logs anything. */
  presence: number;
  /** What it logs even on a quiet day. It is 0 if the other sources were silent too. */
  missing: number;
  restsAtWeekends: boolean;
}

/** Goes by the same hour of the earlier working days, or of the earlier weekends. */
function usualIn(hour: number, earlier: number[], counts: HourlyCounts, everyones: HourlyCounts): UsualHour {
  const day = Math.floor(hour / 24);
  const on = (test: (other: number) => boolean): number[] =>
    earlier
      .filter(test)
      .map((other) => other * 24 + (hour % 24))
      .filter(everyones);
  const alike = on((other) => isWeekend(other) === isWeekend(day));
  const sameWeekday = on((other) => (day - other) % 7 === 0);
  const others = median(alike.map((other) => everyones(other) - counts(other)));
  const didOthersGoOn = everyones(hour) > 0 && everyones(hour) >= others / 4;
  return {
    usual: median(alike.map(counts)),
    presence: alike.filter(counts).length / Math.max(1, alike.length),
    missing: didOthersGoOn ? Math.min(quantile(alike.map(counts), 0.2), median(sameWeekday.map(counts))) : 0,
    restsAtWeekends: median(on(isWeekend).map(counts)) === 0,
  };
}

/** The second longest of its earlier silences, in hours in which it usually logs. The longest may have been an outage. */
function usualLapse(earlier: number[], counts: HourlyCounts, everyones: HourlyCounts): number {
  const lapses = [0];
  for (const hour of earlier.flatMap((day) => hoursOf({ from: day * 24, to: (day + 1) * 24 }))) {
    if (counts(hour)) lapses.push(0);
    else if (usualIn(hour, earlier, counts, everyones).usual > 0) lapses.push((lapses.pop() ?? 0) + 1);
  }
  return lapses.sort((a, b) => b - a)[1] ?? 0;
}

function weigh(
  silence: Silence,
  counts: HourlyCounts,
  day: JudgedDay,
): { strength: Strength; expected: number } | null {
  const everyones = everyonesCounts(day);
  const earlier = day.past.map((profile) => profile.day).filter((other) => (other + 1) * 24 <= silence.from);
  if (earlier.length < LEAST_HISTORY_DAYS) return null;

  const silent = hoursOf(silence).map((hour) => usualIn(hour, earlier, counts, everyones));
  const missed = silent.filter(({ missing }) => missing > 0);
  const [hours, activities] = [missed.length, sum(missed.map(({ missing }) => missing))];
  if (!LEAST_MISSING.some((least) => hours >= least.hours && activities >= least.activities)) return null;
  const presences = silent.map(({ presence }) => presence).filter((presence) => presence > 0.25);
  if (sum(presences) < LEAST_PRESENCE * presences.length) return null;
  // A source that logs in bursts has long lapses, and now and then a far longer one.
  const lapse = usualLapse(earlier, counts, everyones);
  if (hours < lapse * (lapse + 2)) return null;

  const expected = sum(silent.map(({ usual }) => usual));
  const restHours = missed.filter(({ restsAtWeekends }) => restsAtWeekends).length;
  // A source that rests at weekends also rests on a public holiday, when most people are away.
  const usualActors = median(
    day.past.filter((past) => !isWeekend(past.day)).map(({ identities }) => identities.length),
  );
  if (restHours > hours / 2 && (hours < 6 || day.actors.length < 0.7 * usualActors))
    return { strength: WEAK, expected };
  return { strength: hours >= EXTREME_HOURS ? EXTREME : STRONG, expected };
}

function observe(dimension: "repo" | "sidecar", subject: string, day: JudgedDay): SubjectObservation | null {
  const counts = hourlyCountsOf(day, (source) => source[dimension] === subject);
  for (const silence of findSilences(counts, day).sort((a, b) => b.to - b.from - (a.to - a.from))) {
    const verdict = weigh(silence, counts, day);
    if (!verdict) continue;
    // A silence is worth a person's time once. Yesterday's finding could not yet count yesterday's last hour.
    const yesterdays = weigh({ ...silence, to: day.today.day * 24 - 1 }, counts, day);
    const range = hourRange(silence.from, silence.to);
    return {
      subjectDimension: dimension,
      subject,
      strength: (yesterdays?.strength ?? 0) >= STRONG ? WEAK : verdict.strength,
      what: `logged nothing for ${counted(silence.to - silence.from, "hour")} from ${range.from.slice(0, 16).replace("T", " ")} UTC`,
      usual: `in those hours it usually logs ${number(verdict.expected)} activities`,
      observed: 0,
      expected: verdict.expected,
      unit: "activities",
      filter: range,
    };
  }
  return null;
}

export function silentSource(day: JudgedDay): SubjectObservation[] {
  const sources = pastSources(day);
  const namesOf = (names: (string | null)[]): string[] => [...new Set(names)].filter((name) => name !== null);
  const isRenamed = (name: string): boolean =>
    day.today.sources.some(
      ({ repo, repoId }) =>
        repoId && repo !== name && sources.some((old) => old.repo === name && old.repoId === repoId),
    );
  const repos = namesOf(sources.map(({ repo }) => repo))
    .flatMap((name) => observe("repo", name, day) ?? [])
    .filter(({ subject }) => !isRenamed(subject));
  const sidecars = namesOf(sources.map(({ sidecar }) => sidecar)).flatMap(
    (name) => observe("sidecar", name, day) ?? [],
  );

  // One outage is one finding: of the sidecar if it serves several repos, else of the repo.
  for (const sidecar of sidecars) {
    const served = namesOf(sources.map((source) => (source.sidecar === sidecar.subject ? source.repo : null)));
    const silent = repos.filter(({ subject }) => served.includes(subject));
    // Where its repos go on, another sidecar has taken over.
    for (const context of served.length > 1 && silent.length > 0 ? silent : [sidecar]) context.strength = WEAK;
  }
  return [...repos, ...sidecars];
}
