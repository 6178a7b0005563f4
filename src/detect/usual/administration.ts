import { type JudgedDay, type KnownIdentity, once } from "../history.ts";
import type { IdentityDay } from "../profile/profile.ts";
import { groupsOf, peersOf } from "./peers.ts";

export type Deed = (day: IdentityDay) => boolean;

/** Something is part of a group's work when this share of its members do it. */
const SHARE_OF_GROUP = 1 / 3;

export const hasDone = ({ past }: KnownIdentity, deed: Deed): boolean => past.some(deed);

export function isGroupsWork(member: KnownIdentity, day: JudgedDay, deed: Deed): boolean {
  const peers = peersOf(member, day);
  const doers = peers.filter((peer) => hasDone(peer, deed)).length;
  return doers > 0 && doers >= SHARE_OF_GROUP * peers.length;
}

/** At some companies people of every trade do it now and then, so that doing it says little. */
export function isWidespread(day: JudgedDay, deed: Deed): boolean {
  const doers = day.members.filter((member) => hasDone(member, deed) && !isGroupsWork(member, day, deed));
  return doers.length >= 4 && new Set(doers.map((doer) => groupsOf(doer)[0])).size >= 3;
}

/** Creating and dropping tables does not count, because analysts do that with tables of their own. */
const administers: Deed = ({ changes }) =>
  changes.some(
    ({ statementType, isAccessChange, isRefused }) =>
      !isRefused && (isAccessChange || /^ALTER|INDEX$/.test(statementType)),
  );

export const isAdministrator = once(
  (member: KnownIdentity, day: JudgedDay): boolean =>
    member.past.filter(administers).length >= 2 || isGroupsWork(member, day, administers),
);
