import type { Ask } from "./ask.ts";
import type { IdentityDay, Profile } from "./profile/profile.ts";

/** A day is compared with this many days before it: five of each weekday, and the last month's end. */
export const HISTORY_DAYS = 35;

/** With fewer days than this, nothing is known to be usual. */
export const LEAST_HISTORY_DAYS = 7;

/** An identity with fewer active days than this has no habits of its own yet. */
export const LEAST_ACTIVE_DAYS = 4;

/** What one identity did on the judged day and in the weeks before it. */
export interface KnownIdentity {
  name: string;
  today?: IdentityDay;
  /** The earlier days on which it was active, oldest first. */
  past: IdentityDay[];
}

/** A member that was active on the judged day. */
export type Actor = Required<KnownIdentity>;

/** A day to judge, and what it is compared with. */
export interface JudgedDay {
  today: Profile;
  /** The earlier days that have activities, oldest first. */
  past: Profile[];
  hasHistory: boolean;
  members: KnownIdentity[];
  actors: Actor[];
  /** For a closer look at the activities of a suspect. */
  ask: Ask;
}

export function judgedDayOf(today: Profile, past: Profile[], ask: Ask): JudgedDay {
  const actors = today.identities.map((own): Actor => ({ name: own.name, today: own, past: [] }));
  const members = new Map<string, KnownIdentity>(actors.map((actor) => [actor.name, actor]));
  for (const own of past.flatMap(({ identities }) => identities)) {
    const member = members.get(own.name) ?? { name: own.name, past: [] };
    member.past.push(own);
    members.set(own.name, member);
  }
  return { today, past, hasHistory: past.length >= LEAST_HISTORY_DAYS, members: [...members.values()], actors, ask };
}

/** Works something out once for each member or day, however many rules ask for it. */
export function once<Key extends object, Rest extends unknown[], Value>(
  compute: (key: Key, ...rest: Rest) => Value,
): (key: Key, ...rest: Rest) => Value {
  const values = new WeakMap<Key, Value>();
  return (key, ...rest) => {
    if (!values.has(key)) values.set(key, compute(key, ...rest));
    return values.get(key) as Value;
  };
}
