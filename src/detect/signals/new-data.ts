import { type Actor, type JudgedDay, type KnownIdentity, LEAST_ACTIVE_DAYS, once } from "../history.ts";
import { EXTREME, type Observation, STRONG, type Strength, WEAK } from "../observation.ts";
import { READS } from "../profile/activity-filters.ts";
import type { IdentityDay } from "../profile/profile.ts";
import { dayRange } from "../range.ts";
import { median } from "../statistics.ts";
import { isService } from "../usual/clients.ts";
import { knownDatasets, peersOf } from "../usual/peers.ts";
import { counted, listed } from "../wording.ts";

/** With fewer active days than this between an identity and its peers, much of their ordinary work is still unseen. */
const LEAST_GROUP_DAYS = 15;
const FEW_ROWS = 10;
const MANY_ROWS = 10_000;

const labelsOn = (days: IdentityDay[]): Set<string> =>
  new Set(days.flatMap(({ labels }) => labels.map(({ label }) => label)));
const knownLabels = once(({ past }: KnownIdentity) => labelsOn(past));
const readsToday = ({ today }: KnownIdentity, label: string): boolean =>
  today?.labels.some((own) => own.label === label) ?? false;

export async function newData(actor: Actor, day: JudgedDay): Promise<Observation | null> {
  const { today, past } = actor;
  const unread = today.labels.map(({ label }) => label).filter((label) => !knownLabels(actor).has(label));
  if (!day.hasHistory || unread.length === 0) return null;

  const peers = peersOf(actor, day);
  const activeDays = [actor, ...peers].flatMap((member) => member.past).length;
  if (past.length < LEAST_ACTIVE_DAYS && activeDays < LEAST_GROUP_DAYS) return null;
  const isKnownToAnyone = (label: string): boolean => day.members.some((one) => knownLabels(one).has(label));
  // What a colleague read in another group, before joining this one, is not this group's work.
  const groupsDays = peers
    .flatMap((peer) => peer.past)
    .filter(({ groups }) => today.groups.length === 0 || groups.some((group) => today.groups.includes(group)));
  const groupsLabels = labelsOn(groupsDays);
  // When several begin on one day, a team has been given new data, or a column has been given a label.
  const companionsOf = (label: string): number =>
    (isKnownToAnyone(label) ? peers : day.members).filter((other) => other !== actor && readsToday(other, label))
      .length;
  const labels = unread.filter((label) => !groupsLabels.has(label) && companionsOf(label) < 2);
  if (labels.length === 0) return null;

  const filter = { ...READS, label: { in: labels }, ...dayRange(today.day) };
  const [{ count, rows } = { count: 0, rows: 0 }] = await day.ask(
    { ...filter, identity: { eq: actor.name } },
    [],
    ["recordsSum"],
  );
  const usualRows = median(past.map(({ reads }) => reads.rows));
  const isNewlyLabelled = !labels.some(isKnownToAnyone) && today.datasets.every((one) => knownDatasets(actor).has(one));
  const isDoubtful =
    isService(actor, day) ||
    activeDays < LEAST_GROUP_DAYS ||
    isNewlyLabelled ||
    labels.every(companionsOf) ||
    (rows > 0 && rows < FEW_ROWS);

  let strength: Strength = isDoubtful ? WEAK : STRONG;
  if (rows >= MANY_ROWS && rows >= 3 * usualRows) strength = isDoubtful ? STRONG : EXTREME;
  return {
    strength,
    what: `${rows > 0 ? `read ${counted(rows, "row")}` : `ran ${counted(count, "statement")} on data`} labelled ${listed(labels)}`,
    usual: `${peers.length > 0 ? "neither it nor its group read any" : "it read none"} in the ${day.past.length} days before`,
    observed: rows > 0 ? rows : count,
    expected: 0,
    unit: rows > 0 ? "rows" : "activities",
    filter,
  };
}
