import type { Actor, JudgedDay } from "../history.ts";
import { MOST_NAMES_IN_FILTER, type Observation, STRONG, strongest, WEAK } from "../observation.ts";
import { ACTIONS, fromClient } from "../profile/activity-filters.ts";
import type { ClientUse } from "../profile/profile.ts";
import { checksumOf } from "../profile/read-profile.ts";
import { dayRange } from "../range.ts";
import { sum } from "../statistics.ts";
import { describeClient, isInteractive, isService, knownClients, programOf, repertoireOf } from "../usual/clients.ts";
import { isPerson } from "../usual/peers.ts";
import { counted } from "../wording.ts";

/** Shapes of reading statement in one session that it never ran before, and ran only a few times that day. */
const LEAST_SHAPES = { weak: 4, strong: 6 };
const MOST_RUNS_OF_SHAPE = 3;

/** An application that is new to it and is a person's tool, or runs on a machine that a person uses. */
function byClient(client: ClientUse, actor: Actor, day: JudgedDay): Observation | null {
  const program = programOf(client.application);
  if (client.application === null || knownClients(actor).programs.has(program)) return null;
  const people = day.members.filter(isPerson).map(knownClients);
  const isPersonsHost =
    client.host !== null &&
    !knownClients(actor).hosts.has(client.host) &&
    people.some(({ hosts }) => hosts.has(client.host));
  if (!isInteractive(client) && !isPersonsHost && !people.some(({ programs }) => programs.has(program))) return null;
  return {
    strength: client.count > 2 ? STRONG : WEAK,
    what: `was used by hand for ${counted(client.count, "activity", "activities")}, from ${describeClient(client)}`,
    usual: "it is a service's account, and had not used that application before",
    observed: client.count,
    expected: 0,
    unit: "activities",
    filter: { ...ACTIONS, ...fromClient(client), ...dayRange(actor.today.day) },
  };
}

/** A release also brings new statements, but runs each many times, among the old ones. A person types each once. */
async function byStatements(actor: Actor, day: JudgedDay): Promise<Observation | null> {
  const { shapes, isFixed } = repertoireOf(actor);
  if (!isFixed || actor.today.shapes.filter((shape) => !shapes.has(shape)).length < LEAST_SHAPES.weak) return null;
  const reading = { category: { eq: "dataRead" }, ...dayRange(actor.today.day) };
  const groups = await day.ask({ ...reading, identity: { eq: actor.name } }, ["session", "fingerprint"]);

  const runs = new Map<string | null, number>();
  for (const { fingerprint, count } of groups) runs.set(fingerprint, (runs.get(fingerprint) ?? 0) + count);
  const isTyped = (fingerprint: string | null): boolean =>
    fingerprint !== null && (runs.get(fingerprint) ?? 0) <= MOST_RUNS_OF_SHAPE && !shapes.has(checksumOf(fingerprint));
  const sessions = new Map<string, { name: string; count: number; typed: number; shapes: number }>();
  for (const { session: name, fingerprint, count } of groups) {
    if (name === null) continue;
    const session = sessions.get(name) ?? { name, count: 0, typed: 0, shapes: 0 };
    session.count += count;
    if (isTyped(fingerprint)) Object.assign(session, { typed: session.typed + count, shapes: session.shapes + 1 });
    sessions.set(name, session);
  }
  const byHand = [...sessions.values()]
    .filter(({ count, typed, shapes }) => shapes >= LEAST_SHAPES.weak && typed >= 0.7 * count)
    .slice(0, MOST_NAMES_IN_FILTER);
  if (byHand.length === 0) return null;

  const observed = sum(byHand.map(({ count }) => count));
  return {
    strength: sum(byHand.map(({ shapes }) => shapes)) >= LEAST_SHAPES.strong ? STRONG : WEAK,
    what: `ran ${counted(observed, "reading statement")} in ${counted(byHand.length, "session")}, most of them new to it`,
    usual: "it is a service's account, and usually repeats the same statements",
    observed,
    expected: 0,
    unit: "activities",
    filter: { session: { in: byHand.map(({ name }) => name) }, ...reading },
  };
}

export async function accountByHand(actor: Actor, day: JudgedDay): Promise<Observation | null> {
  if (!day.hasHistory || !isService(actor, day)) return null;
  return strongest([
    ...actor.today.clients.map((client) => byClient(client, actor, day)),
    await byStatements(actor, day),
  ]);
}
