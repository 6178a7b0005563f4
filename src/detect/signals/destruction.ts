import { type Actor, type JudgedDay, type KnownIdentity, once } from "../history.ts";
import { EXTREME, type Observation, STRONG, type Strength, strongest, WEAK } from "../observation.ts";
import { DROP_TYPE, SUCCESSES } from "../profile/activity-filters.ts";
import type { Change, IdentityDay } from "../profile/profile.ts";
import { dayRange } from "../range.ts";
import { largest, median, quantile, sum } from "../statistics.ts";
import { type Deed, hasDone, isAdministrator, isGroupsWork, isWidespread } from "../usual/administration.ts";
import { isService } from "../usual/clients.ts";
import { knownDatasets, peersOf } from "../usual/peers.ts";
import { counted, listed, number } from "../wording.ts";

const SCRATCH_NAME = /(^|[._])(#|(pg_)?temp|tmp|scratch|sandbox|staging|stg|old|bak|backup)([._\d]|$)/i;
const MANY_DROPS = 5;
const LEAST_DELETED_ROWS = { weak: 300, strong: 1000, extreme: 100_000 };

const dropsOn = ({ changes }: IdentityDay): Change[] =>
  changes.filter(({ statementType }) => DROP_TYPE.test(statementType));
const deletesOn = ({ changes }: IdentityDay): Change[] =>
  changes.filter(({ statementType, isRefused }) => !isRefused && statementType.startsWith("DELETE"));
const deletedRowsOn = (day: IdentityDay): number => sum(deletesOn(day).map(({ rows }) => rows));

/** What it dropped or truncated, but for tables that it made that day or that are named as temporary. */
const lostOn = ({ dropped, created }: IdentityDay): string[] =>
  dropped.filter((name) => !created.includes(name) && !SCRATCH_NAME.test(name));

/** Where the log names no dataset, it may have been any. */
const destroys: Deed = (day) => dropsOn(day).length > 0 && (day.dropped.length === 0 || lostOn(day).length > 0);

const ownTables = once(({ past }: KnownIdentity) => new Set(past.flatMap(({ created }) => created)));

function dropStrength(actor: Actor, day: JudgedDay, lost: string[]): Strength | null {
  const inUse = lost.filter((name) => day.members.some((other) => other !== actor && knownDatasets(other).has(name)));
  const mostBefore = largest(
    [actor, ...peersOf(actor, day)].flatMap(({ past }) => past.map((own) => lostOn(own).length)),
  );
  const isMany = inUse.length >= Math.max(MANY_DROPS, 3 * mostBefore);
  if (hasDone(actor, destroys) || isGroupsWork(actor, day, destroys)) return isMany ? STRONG : null;
  if (isAdministrator(actor, day)) return isMany ? STRONG : WEAK;
  if (inUse.length === 0 && isWidespread(day, destroys)) return WEAK;
  // A release may drop tables that have fallen out of use.
  const isUnused = (name: string): boolean => !inUse.includes(name) && !knownDatasets(actor).has(name);
  if (isService(actor, day) && lost.length > 0 && lost.every(isUnused)) return WEAK;
  return inUse.length >= 3 ? EXTREME : STRONG;
}

function byDrops(actor: Actor, day: JudgedDay): Observation | null {
  const { today, past } = actor;
  if (!destroys(today)) return null;
  const lost = lostOn(today).filter((name) => !ownTables(actor).has(name));
  const strength = today.dropped.length > 0 && lost.length === 0 ? null : dropStrength(actor, day, lost);
  if (!strength) return null;
  const countOn = (own: IdentityDay): number => sum(dropsOn(own).map(({ count }) => count));
  const expected = median(past.map(countOn));
  return {
    strength,
    what: `ran ${counted(countOn(today), "statement")} to drop or truncate ${listed(lost) || "data"}`,
    usual: `on a usual day, ${number(expected)}`,
    observed: countOn(today),
    expected,
    unit: "activities",
    filter: { statementType: { in: dropsOn(today).map(({ statementType }) => statementType) }, ...dayRange(today.day) },
  };
}

function byDeletes(actor: Actor, day: JudgedDay): Observation | null {
  const { today, past } = actor;
  const observed = deletedRowsOn(today);
  if (observed < LEAST_DELETED_ROWS.weak) return null;
  const peers = peersOf(actor, day);
  // Without a past or peers, it may be a purge that runs once a month.
  if (past.length === 0 && peers.length === 0) return null;
  const peersRows = peers.flatMap((peer) => peer.past.map(deletedRowsOn));
  const busy = Math.max(largest(past.map(deletedRowsOn)), quantile(peersRows, 0.98));
  if (observed < 10 * busy) return null;

  let strength: Strength = WEAK;
  if (observed >= LEAST_DELETED_ROWS.extreme) strength = isAdministrator(actor, day) ? STRONG : EXTREME;
  else if (observed >= LEAST_DELETED_ROWS.strong && !isAdministrator(actor, day)) strength = STRONG;
  const expected = median(past.map(deletedRowsOn));
  const statementType = { in: deletesOn(today).map((change) => change.statementType) };
  return {
    strength,
    what: `deleted ${counted(observed, "row")}`,
    usual: `on a usual day, ${number(expected)}`,
    observed,
    expected,
    unit: "rows",
    filter: { ...SUCCESSES, statementType, ...dayRange(today.day) },
  };
}

export const destruction = (actor: Actor, day: JudgedDay): Observation | null =>
  day.hasHistory ? strongest([byDrops(actor, day), byDeletes(actor, day)]) : null;
