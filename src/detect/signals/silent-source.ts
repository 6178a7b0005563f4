import { type JudgedDay, LEAST_HISTORY_DAYS } from "../history.ts";
import { EXTREME, STRONG, type Strength, type SubjectObservation, WEAK } from "../observation.ts";
import { hourRange } from "../range.ts";
import { median, quantile } from "../statistics.ts";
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

/** Compares each silent hour in which the others went on with the same hour of earlier working days, or weekends. */
function weigh(
  silence: Silence,
  counts: HourlyCounts,
  day: JudgedDay,
): { strength: Strength; expected: number } | null {
  const everyones = everyonesCounts(day);
  const earlier = day.past.map((profile) => profile.day).filter((other) => (other + 1) * 24 <= silence.from);
  if (earlier.length < LEAST_HISTORY_DAYS - 1) return null;

  let [hours, activities, expected, restHours] = [0, 0, 0, 0];
  for (const hour of hoursOf(silence)) {
    const ownDay = Math.floor(hour / 24);
    const on = (days: number[]): number[] => days.map((other) => other * 24 + (hour % 24)).filter(everyones);
    const alike = on(earlier.filter((other) => isWeekend(other) === isWeekend(ownDay)));
    const sameWeekday = on(earlier.filter((other) => (ownDay - other) % 7 === 0));
    expected += median(alike.map(counts));
    const othersUsually = median(alike.map((other) => everyones(other) - counts(other)));
    if (everyones(hour) === 0 || everyones(hour) < othersUsually / 4) continue;
    const least = Math.min(quantile(alike.map(counts), 0.2), median(sameWeekday.map(counts)));
    if (least === 0) continue;
    hours++;
    activities += least;
    if (median(on(earlier.filter(isWeekend)).map(counts)) === 0) restHours++;
  }
  if (!LEAST_MISSING.some((least) => hours >= least.hours && activities >= least.activities)) return null;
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
