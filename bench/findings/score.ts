import { FIRST_SCORED_DAY } from "./company.ts";
import type { Generated, Incident } from "./generate.ts";
import { HOUR_MS } from "./log.ts";

/** A MEDIUM or HIGH finding, or an alarm of the baseline. */
export interface Alarm {
  /** Days since 1970. */
  day: number;
  subject: string;
  summary: string;
}

export interface Score {
  found: Incident[];
  missed: Incident[];
  /** Alarms that belong to no incident: in the last two weeks, and in the four before them. */
  falseAlarms: Alarm[];
  earlyFalseAlarms: Alarm[];
}

export function score({ company, incidents }: Omit<Generated, "records">, alarms: Alarm[]): Score {
  const dayOf = (alarm: Alarm): number => alarm.day - company.start / (24 * HOUR_MS);
  const belongs = (alarm: Alarm, { subjects, fromHour, toHour }: Incident): boolean =>
    subjects.includes(alarm.subject) && dayOf(alarm) >= Math.floor(fromHour / 24) && dayOf(alarm) <= toHour / 24;
  const found = incidents.filter((incident) => alarms.some((alarm) => belongs(alarm, incident)));
  const unfounded = alarms.filter((alarm) => !incidents.some((incident) => belongs(alarm, incident)));
  return {
    found,
    missed: incidents.filter((incident) => !found.includes(incident)),
    falseAlarms: unfounded.filter((alarm) => dayOf(alarm) >= FIRST_SCORED_DAY),
    earlyFalseAlarms: unfounded.filter((alarm) => dayOf(alarm) < FIRST_SCORED_DAY),
  };
}
