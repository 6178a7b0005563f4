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
/** In hours after the middle of its day. For one who works from nine to five, night is from 22:00 to 06:00. */
const NIGHT = { from: 9, to: 17 };
/** Evening and dawn reach this many hours beyond the night. */
const TWILIGHT_HOURS = 2;

/** The circular mean of the hours in which it was active, so a working day may span midnight in UTC. */
function middleHour(days: IdentityDay[]): number {
  const angles = days.flatMap(({ hours }) => HOURS.filter((hour) => hours[hour])).map((hour) => (hour * Math.PI) / 12);
  return (Math.atan2(sum(angles.map(Math.sin)), sum(angles.map(Math.cos))) * 12) / Math.PI;
}

const actionsIn = ({ hours }: IdentityDay, chosen: number[]): number => sum(chosen.map((hour) => hours[hour] ?? 0));

function atNight(actor: Actor, day: JudgedDay): Observation | null {
  const { today, past } = actor;
  const isUnused = (hour: number): boolean => !past.some((own) => own.hours[hour % 24]);
  const unused = HOURS.filter((hour) => today.hours[hour] && isUnused(hour));
  if (unused.length === 0) return null;
  const middle = middleHour(past);
  const isNight = (hour: number, margin = 0): boolean => {
    const sinceMiddle = (hour - middle + 24) % 24;
    return sinceMiddle >= NIGHT.from - margin && sinceMiddle < NIGHT.to + margin;
  };
  const night = HOURS.filter((hour) => isNight(hour));
  // One that is often up at night has no regular hours.
  if (past.filter((own) => actionsIn(own, night) > 0).length > past.length / 8) return null;
  const isLate = (hour: number): boolean => isNight(hour, TWILIGHT_HOURS) && isUnused(hour + 1) && isUnused(hour + 23);
  const hours = unused.filter((hour) => night.includes(hour) || isLate(hour));
  const observed = actionsIn(today, hours);
  if (observed < LEAST_ACTIONS.weak) return null;

  // A traveller keeps other hours on another network, and an administrator is called at night.
  const isTravelling = today.clients.some(({ host }) => !knownClients(actor).wideNetworks.has(wideNetworkOf(host)));
  const isExplained = isTravelling || isService(actor, day) || isAdministrator(actor, day);
  const usualDay = median(past.map((own) => sum(own.hours)));
  const isLongStay =
    actionsIn(
      today,
      hours.filter((hour) => night.includes(hour)),
    ) >= Math.max(LEAST_ACTIONS.strong, usualDay / 2);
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
