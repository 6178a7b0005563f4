import { dayOf } from "../../model/findings.ts";
import { type Actor, HISTORY_DAYS, type JudgedDay, once } from "../history.ts";
import { type Observation, STRONG, WEAK } from "../observation.ts";
import { ACTIONS } from "../profile/activity-filters.ts";
import { dayRange } from "../range.ts";
import { largest, median, sum } from "../statistics.ts";
import { formatDay, isMonthEnd } from "../usual/calendar.ts";
import { isInteractive, knownClients, programOf } from "../usual/clients.ts";
import { isPerson } from "../usual/peers.ts";
import { counted } from "../wording.ts";

/** Days with activities, and none of its own. A holiday of two weeks is weak at most. */
const LEAST_IDLE_DAYS = { weak: 14, strong: 20 };

/** The last active day of each of today's identities that the profiles do not reach back to. */
const findLongAbsent = once(async ({ actors, today, ask }: JudgedDay) => {
  const names = actors.filter(({ past }) => past.length === 0).map(({ name }) => name);
  const filter = { ...ACTIONS, identity: { in: names }, to: dayRange(today.day - HISTORY_DAYS).from };
  const groups = await ask(filter, ["identity"], ["lastSeen"]);
  return new Map(groups.map(({ identity, lastSeen }) => [identity, dayOf(lastSeen)]));
});

/** Where most identities come only now and then, a long absence says little. */
const isAttendanceRegular = once(
  ({ members, past }: JudgedDay) =>
    median(members.map((member) => member.past.length).filter(Boolean)) >= past.length / 3,
);

/** A job, or somebody's task at the month's end, that was last done a month ago. */
function isMonthly(actor: Actor, last: number): boolean {
  const { today, past } = actor;
  const gap = today.day - last;
  if (gap < 25 || gap > 33 || past.length > 3) return false;
  if (isMonthEnd(today.day) && past.every(({ day }) => isMonthEnd(day))) return true;
  const { programs } = knownClients(actor);
  const isSameJob = today.clients.every(
    (client) => programs.has(programOf(client.application)) && !isInteractive(client),
  );
  return !isPerson(actor) && past.length === 1 && gap >= 28 && isSameJob;
}

export async function dormantIdentity(actor: Actor, day: JudgedDay): Promise<Observation | null> {
  const { today, past } = actor;
  if (day.past.length < LEAST_IDLE_DAYS.weak) return null;
  const last = past.at(-1)?.day ?? (await findLongAbsent(day)).get(actor.name);
  if (last === undefined) return null;
  const idleDays = day.past.filter((profile) => profile.day > last).length;
  const longestGap = largest(past.map((own, index) => own.day - (past[index - 1] ?? own).day));
  if (idleDays < Math.max(LEAST_IDLE_DAYS.weak, 3 * longestGap) || isMonthly(actor, last)) return null;
  if (past.length < 5 && !isAttendanceRegular(day)) return null;

  const observed = sum(today.hours);
  return {
    strength: idleDays >= Math.max(LEAST_IDLE_DAYS.strong, 4 * longestGap) ? STRONG : WEAK,
    what: `was active again after ${today.day - last} days, with ${counted(observed, "activity", "activities")}`,
    usual: `it was last active on ${formatDay(last)}`,
    observed,
    expected: 0,
    unit: "activities",
    filter: { ...ACTIONS, ...dayRange(today.day) },
  };
}
