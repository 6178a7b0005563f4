import { type Actor, type JudgedDay, LEAST_ACTIVE_DAYS } from "../history.ts";
import { EXTREME, type Observation, STRONG, type Strength, WEAK } from "../observation.ts";
import { DENIALS, REFUSALS } from "../profile/activity-filters.ts";
import type { IdentityDay } from "../profile/profile.ts";
import { dayRange } from "../range.ts";
import { median, quantile, sum } from "../statistics.ts";
import { isService } from "../usual/clients.ts";
import { knownDatasets } from "../usual/peers.ts";
import { counted, NO_PAST } from "../wording.ts";

/** Datasets that refused it and that it has never used. Without a past, twice as many are needed. */
const LEAST_CLOSED = { weak: 3, strong: 5, extreme: 25 };
/** Outright denials, and the different things that they were about. */
const LEAST_DENIALS = { count: 8, targets: 5 };
const TIMES_BUSY_DAY = 3;

function byClosedDatasets(actor: Actor, hasPast: boolean): Strength | null {
  const closedOn = ({ refusedDatasets, datasets }: IdentityDay): number =>
    refusedDatasets.filter((name) => !knownDatasets(actor).has(name) && !datasets.includes(name)).length;
  const closed = closedOn(actor.today) / (hasPast ? 1 : 2);
  if (closed < LEAST_CLOSED.weak || closed < TIMES_BUSY_DAY * quantile(actor.past.map(closedOn), 0.9)) return null;
  if (closed >= LEAST_CLOSED.extreme) return EXTREME;
  return closed >= LEAST_CLOSED.strong ? STRONG : WEAK;
}

/** A policy can deny datasets that it also uses, and some logs name no dataset for a statement that failed. */
async function byDenials(actor: Actor, day: JudgedDay, hasPast: boolean): Promise<Strength | null> {
  const { today, past } = actor;
  const shareOn = ({ denials, hours }: IdentityDay): number => denials / sum(hours);
  const busy = quantile(
    past.map(({ denials }) => denials),
    0.9,
  );
  if (today.denials < Math.max(LEAST_DENIALS.count * (hasPast ? 1 : 2), TIMES_BUSY_DAY * busy)) return null;
  if (shareOn(today) < (hasPast ? 2 * quantile(past.map(shareOn), 0.75) : 0.3)) return null;
  const filter = { ...DENIALS, identity: { eq: actor.name }, ...dayRange(today.day) };
  const targets = await day.ask(filter, [today.refusedDatasets.length > 0 ? "dataset" : "fingerprint"]);
  if (targets.length < LEAST_DENIALS.targets) return null;
  // A service that is denied its own datasets has lost a grant.
  return isService(actor, day) ? WEAK : STRONG;
}

export async function probing(actor: Actor, day: JudgedDay): Promise<Observation | null> {
  const { today, past } = actor;
  if (today.refusals < LEAST_CLOSED.strong) return null;
  const hasPast = past.length >= LEAST_ACTIVE_DAYS;
  const strength = Math.max(byClosedDatasets(actor, hasPast) ?? 0, (await byDenials(actor, day, hasPast)) ?? 0);
  // Mistakes in a long day's work also fall on a few datasets, but they are no larger a share of it than usual.
  const shareOn = ({ refusals, hours }: IdentityDay): number => refusals / sum(hours);
  if (strength === 0 || shareOn(today) < (hasPast ? 2 * median(past.map(shareOn)) : 0.3)) return null;

  const expected = hasPast ? median(past.map(({ refusals }) => refusals)) : null;
  const { length } = today.refusedDatasets;
  return {
    strength: strength as Strength,
    what: `was refused ${counted(today.refusals, "time")}${length > 0 ? `, on ${counted(length, "dataset")}` : ""}`,
    usual: expected === null ? NO_PAST : `on a usual day, ${counted(expected, "time")}`,
    observed: today.refusals,
    expected,
    unit: "activities",
    filter: { ...REFUSALS, ...dayRange(today.day) },
  };
}
