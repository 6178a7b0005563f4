import { type JudgedDay, type KnownIdentity, once } from "../history.ts";
import { EXTREME, STRONG, type Strength, type SubjectObservation, WEAK } from "../observation.ts";
import { ACTIONS, FAILED_LOGINS } from "../profile/activity-filters.ts";
import type { FailedLogins, Profile } from "../profile/profile.ts";
import { dayRange } from "../range.ts";
import { median, quantile, sum } from "../statistics.ts";
import { isService, knownClients, networkOf } from "../usual/clients.ts";
import { counted, listed, NO_PAST, named } from "../wording.ts";

/** Failures on one account, by how well it knows the address. Near home, it is mostly a stale saved password. */
const LEAST_FAILURES = { stranger: 15, sameNetwork: 30, sameHost: 100 };
/** Accounts that never logged in from the address. */
const LEAST_ACCOUNTS = 6;

const total = (failures: FailedLogins[]): number => sum(failures.map(({ count }) => count));

const failuresByHost = once(({ failedLogins }: Profile) => {
  const byHost = new Map<string | null, FailedLogins[]>();
  for (const entry of failedLogins) if (!byHost.get(entry.host)?.push(entry)) byHost.set(entry.host, [entry]);
  return byHost;
});

const membersByName = once(
  ({ members }: JudgedDay) => new Map<string | null, KnownIdentity>(members.map((one) => [one.name, one])),
);

/** What one of the scanners that reach this company does in a day, if it has any. */
const backgroundOf = once(({ past }: JudgedDay) => {
  const visits = past.flatMap((profile) => [...failuresByHost(profile).values()]);
  if (visits.length < 30) return { failures: 0, accounts: 0 };
  return {
    failures: quantile(visits.map(total), 0.9),
    accounts: quantile(
      visits.map(({ length }) => length),
      0.9,
    ),
  };
});

/** How far the failures have come towards an attack, where 1 is one. */
function pressureOf(host: string | null, failures: FailedLogins[], day: JudgedDay): number {
  const background = backgroundOf(day);
  let [guesses, strangers] = [0, 0];
  for (const { identity, count } of failures) {
    const member = membersByName(day).get(identity);
    const known = member && knownClients(member);
    if (!known?.hosts.has(host)) strangers++;
    if (!member || !known?.networks.has(networkOf(host))) {
      guesses += count / Math.max(LEAST_FAILURES.stranger, 3 * background.failures);
    } else {
      const share = count / (known.hosts.has(host) ? LEAST_FAILURES.sameHost : LEAST_FAILURES.sameNetwork);
      guesses += isService(member, day) ? Math.min(share, 0.5) : share;
    }
  }
  return Math.max(guesses, strangers / Math.max(LEAST_ACCOUNTS, 2 * background.accounts));
}

/** Those that got in from an address that is new to them, after it had begun to fail. */
async function findEntered(host: string | null, failures: FailedLogins[], day: JudgedDay): Promise<string[]> {
  const names = day.actors
    .filter(
      (actor) => actor.today.clients.some((client) => client.host === host) && !knownClients(actor).hosts.has(host),
    )
    .map(({ name }) => name);
  if (host === null || names.length === 0) return [];
  const fromHost = { clientHost: { eq: host }, ...dayRange(day.today.day) };
  const [failed] = await day.ask({ ...FAILED_LOGINS, ...fromHost }, [], ["firstSeen"]);
  const entries = await day.ask({ ...ACTIONS, ...fromHost, identity: { in: names } }, ["identity"], ["firstSeen"]);
  const isTarget = (name: string | null): boolean => failures.length > 1 || failures[0]?.identity === name;
  return entries.flatMap(({ identity, firstSeen }) =>
    identity && isTarget(identity) && failed && firstSeen > failed.firstSeen ? identity : [],
  );
}

async function observe(
  host: string | null,
  failures: FailedLogins[],
  day: JudgedDay,
): Promise<SubjectObservation | null> {
  const pressure = pressureOf(host, failures, day);
  const subject = host ?? failures[0]?.identity;
  if (pressure < 0.6 || !subject) return null;
  const observed = total(failures);
  const earlier = day.past.map((profile) => total(failuresByHost(profile).get(host) ?? []));
  const isRoutine = earlier.filter((count) => count >= observed / 3).length >= 3;
  const entered = await findEntered(host, failures, day);

  let strength: Strength = pressure >= 1 && !isRoutine ? STRONG : WEAK;
  if (entered.length > 0) strength = pressure >= 1 ? EXTREME : STRONG;
  const names = failures.flatMap(({ identity }) => identity ?? []);
  const targets =
    names.length > 1 ? ` as ${counted(names.length, "account")}` : names.map((name) => ` as ${named(name)}`);
  const expected = day.hasHistory ? median(earlier) : null;
  return {
    subjectDimension: host === null ? "identity" : "clientHost",
    subject,
    strength,
    what: `failed to log in ${counted(observed, "time")}${targets}${entered.length > 0 ? `, and then got in as ${listed(entered)}` : ""}`,
    usual: expected === null ? NO_PAST : `on a usual day, ${counted(expected, "failure")}`,
    observed,
    expected,
    unit: "activities",
    filter: { ...FAILED_LOGINS, ...(host === null && { clientHost: { isNull: true } }), ...dayRange(day.today.day) },
  };
}

export async function loginAttack(day: JudgedDay): Promise<SubjectObservation[]> {
  const observations: (SubjectObservation | null)[] = [];
  for (const [host, failures] of failuresByHost(day.today)) {
    // Failures with no address cannot be told to come from one place, so each account is judged alone.
    for (const group of host === null ? failures.map((one) => [one]) : [failures])
      observations.push(await observe(host, group, day));
  }
  return observations.filter((observation) => observation !== null);
}
