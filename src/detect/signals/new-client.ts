import { type Actor, type JudgedDay, LEAST_ACTIVE_DAYS } from "../history.ts";
import { type Observation, STRONG, strongest, WEAK } from "../observation.ts";
import { ACTIONS, fromClient } from "../profile/activity-filters.ts";
import type { ClientUse } from "../profile/profile.ts";
import { dayRange } from "../range.ts";
import { describeClient, isService, knownClients, networkOf, programOf, wideNetworkOf } from "../usual/clients.ts";
import { counted } from "../wording.ts";

/** A network that this many others use is the company's own: an office, or its VPN. */
const LEAST_USERS = 3;

/** Whether it comes from a new network on every third day or more, as on a mobile connection. */
function roams({ past }: Actor): boolean {
  const seen = new Set<string>();
  const moves = past.filter(({ clients }) => {
    const before = seen.size;
    for (const { host } of clients) seen.add(networkOf(host));
    return seen.size > before;
  });
  return moves.length - 2 >= past.length / 3;
}

function isExplained({ host, application }: ClientUse, actor: Actor, day: JudgedDay): boolean {
  const everyones = day.members.map(knownClients);
  const wideNetwork = wideNetworkOf(host);
  // A deployment can rename a service and move it within the cluster at once.
  if (isService(actor, day)) return everyones.some(({ wideNetworks }) => wideNetworks.has(wideNetwork));
  if (!everyones.some(({ programs }) => programs.has(programOf(application)))) return false;
  const users = everyones.filter(({ networks }) => networks.has(networkOf(host)));
  return users.length >= LEAST_USERS || (roams(actor) && knownClients(actor).wideNetworks.has(wideNetwork));
}

export function newClient(actor: Actor, day: JudgedDay): Observation | null {
  const { today, past } = actor;
  if (!day.hasHistory || past.length < LEAST_ACTIVE_DAYS) return null;
  const { networks, programs } = knownClients(actor);
  const clients = today.clients.filter(
    ({ host, application }) => host !== null && !networks.has(networkOf(host)) && !programs.has(programOf(application)),
  );
  return strongest(
    clients.map((client) => ({
      strength: isExplained(client, actor, day) ? WEAK : STRONG,
      what: `had ${counted(client.count, "activity", "activities")} from ${describeClient(client)}`,
      usual: `it used neither that application nor that network on its ${past.length} active days before`,
      observed: client.count,
      expected: 0,
      unit: "activities",
      filter: { ...ACTIONS, ...fromClient(client), ...dayRange(today.day) },
    })),
  );
}
