import type { Ask } from "./ask.ts";
import type { IdentityDay, Profile } from "./profile/profile.ts";

/** A day is compared with this many days before it: five of each weekday, and the last month's end. */
export const HISTORY_DAYS = 35;

/** With fewer days than this, nothing is known to be usual. */
export const LEAST_HISTORY_DAYS = 7;

/** A day to judge, and what it is compared with. */
export interface JudgedDay {
  today: Profile;
  /** The earlier days that have activities, oldest first. */
  past: Profile[];
  hasHistory: boolean;
  /** Those that were active today. */
  actors: Actor[];
  /** For a closer look at the activities of a suspect. */
  ask: Ask;
}

/** An identity that was active on the judged day. */
export interface Actor {
  today: IdentityDay;
  /** The earlier days on which it was active, oldest first. */
  past: IdentityDay[];
}

export function judgedDayOf(today: Profile, past: Profile[], ask: Ask): JudgedDay {
  const actors = new Map<string, Actor>(today.identities.map((own) => [own.name, { today: own, past: [] }]));
  for (const { identities } of past) for (const own of identities) actors.get(own.name)?.past.push(own);
  return { today, past, hasHistory: past.length >= LEAST_HISTORY_DAYS, actors: [...actors.values()], ask };
}
