import type { Stamp } from "./clock.ts";
import { Connection } from "./connection.ts";
import type { Estate, Identity } from "./estate.ts";
import type { Random } from "./random.ts";

const REFUSALS: [activityType: string, fields: object][] = [
  ["authenticationFailure", {}],
  ["authenticationFailure", {}],
  ["authenticationFailure", {}],
  ["authorizationFailure", { connectionAuthorization: { authorized: false, reason: "No matching access rule" } }],
  [
    "authorizationFailure",
    {
      connectionAuthorization: {
        authorized: false,
        reason: "Authorized by access rule",
        accessConditionEvalResults: [{ condition: "on-call", satisfied: false }],
      },
    },
  ],
  ["portScan", {}],
  ["networkAccessViolation", { networkAccessControl: { allowed: false, reason: "No rule allows this address" } }],
  ["connectionError", { connectionError: "connection reset by peer" }],
  ["multiplexedConnectionFailure", { connectionError: "no repo matches the requested name" }],
];

/** The one record of a connection that was turned away. */
export function refusal(random: Random, estate: Estate, at: Stamp): string {
  const [type, fields] = random.pick(REFUSALS);
  const caller = {
    identity: claimedIdentity(random, estate, type),
    repo: random.skewed(estate.repos),
    host: `203.0.113.${random.between(1, 254)}`,
  };
  return new Connection(random, caller, at).record(at, [type], { ...fields, policyViolated: false });
}

function claimedIdentity(random: Random, estate: Estate, type: string): Identity | undefined {
  if (type === "portScan") return undefined;
  if (type === "authorizationFailure") return random.pick(estate.people).identity;
  return { repoUser: random.pick(["admin", "postgres", "root", "analyst"]) };
}
