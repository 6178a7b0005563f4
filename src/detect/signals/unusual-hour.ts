import { type Actor, type JudgedDay, LEAST_HISTORY_DAYS } from "../history.ts";
import { type Observation, STRONG, WEAK } from "../observation.ts";
import { ACTIONS } from "../profile/activity-filters.ts";
import type { IdentityDay } from "../profile/profile.ts";
import { dayRange } from "../range.ts";
import { median, sum } from "../statistics.ts";
import { isAdministrator } from "../usual/administration.ts";
import { isWeekend } from "../usual/calendar.ts";
import { isService, knownClients, repertoireOf, wideNetworkOf } from "../usual/clients.ts";
import { counted, hourRuns } from "../wording.ts";

const HOURS = Array.from({ length: 24 }, (_, hour) => hour);
const LEAST_ACTIONS = { weak: 4, strong: 15, weekend: 20 };
/** From the middle of its day. For one who works from nine to five, night is from 22:00 to 05:00. */
const LEAST_HOURS_AWAY = { evening: 7, night: 8.5 };

/** The hours of a day's work with no activity on the other days, even an hour earlier or later. */
function strayHours({ hours }: IdentityDay, others: IdentityDay[]): number[] {
  const isUsed = (hour: number): boolean => others.some((other) => other.hours[hour % 24]);
  return HOURS.filter((hour) => hours[hour] && ![hour + 23, hour, hour + 1].some(isUsed));
}

/** The circular mean of the hours in which it was active, so a working day may span midnight in UTC. */
function middleHour(days: IdentityDay[]): number {
  const angles = days.flatMap(({ hours }) => HOURS.filter((hour) => hours[hour])).map((hour) => (hour * Math.PI) / 12);
  return (Math.atan2(sum(angles.map(Math.sin)), sum(angles.map(Math.cos))) * 12) / Math.PI;
}

const actionsIn = ({ hours }: IdentityDay, chosen: number[]): number => sum(chosen.map((hour) => hours[hour] ?? 0));

function atNight(actor: Actor, day: JudgedDay): Observation | null {
  const { today, past } = actor;
  const stray = strayHours(today, past);
  if (stray.length === 0) return null;
  const middle = middleHour(past);
  const awayBy = (least: number): number[] =>
    stray.filter((hour) => Math.abs(((hour - middle + 36) % 24) - 12) >= least);
  const hours = awayBy(LEAST_HOURS_AWAY.evening);
  const observed = actionsIn(today, hours);
  if (observed < LEAST_ACTIONS.weak) return null;
  // One that often strays from its other days has no regular hours.
  const strayDays = past.filter((own, index) => strayHours(own, past.toSpliced(index, 1)).length > 0);
  if (strayDays.length > past.length / 5) return null;

  // A traveller keeps other hours on another network, and an administrator is called at night.
  const isTravelling = today.clients.some(({ host }) => !knownClients(actor).wideNetworks.has(wideNetworkOf(host)));
  const isExplained = isTravelling || isService(actor, day) || isAdministrator(actor, day);
  const usualDay = median(past.map((own) => sum(own.hours)));
  const isLongStay = actionsIn(today, awayBy(LEAST_HOURS_AWAY.night)) >= Math.max(LEAST_ACTIONS.strong, usualDay / 2);
  return {
    strength: isLongStay && !isExplained ? STRONG : WEAK,
    what: `had ${counted(observed, "activity", "activities")} at ${hourRuns(hours)} UTC`,
    usual: `it had none at those hours on its ${past.length} active days before`,
    observed,
    expected: 0,
    unit: "activities",
    filter: { ...ACTIONS, hourOfDay: { in: hours.map((hour) => `${hour}`.padStart(2, "0")) }, ...dayRange(today.day) },
  };
}

function atWeekend({ today, past }: Actor): Observation | null {
  const observed = sum(today.hours);
  if (!isWeekend(today.day) || past.length < 2 * LEAST_HISTORY_DAYS || observed < LEAST_ACTIONS.weekend) return null;
  if (past.some(({ day }) => (today.day - day) % 7 === 0)) return null;
  return {
    strength: WEAK,
    what: `had ${counted(observed, "activity", "activities")} at the weekend`,
    usual: "it had none on that day of the weeks before",
    observed,
    expected: 0,
    unit: "activities",
    filter: { ...ACTIONS, ...dayRange(today.day) },
  };
}

export function unusualHour(actor: Actor, day: JudgedDay): Observation | null {
  if (actor.past.length < LEAST_HISTORY_DAYS) return null;
  // A job that fails is run again at another hour, with the statements that it always runs.
  if (isService(actor, day) && actor.today.shapes.every((shape) => repertoireOf(actor).shapes.has(shape))) return null;
  return atNight(actor, day) ?? atWeekend(actor);
}
