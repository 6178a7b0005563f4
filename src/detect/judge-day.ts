import { setImmediate } from "node:timers/promises";
import type { Finding, FindingSeverity, Signal, SignalKind } from "../model/findings.ts";
import { earlier, later } from "../model/time.ts";
import { parseInstant } from "../query/time/instant.ts";
import type { Actor, JudgedDay } from "./history.ts";
import { EXTREME, type Observation, STRONG, type SubjectObservation } from "./observation.ts";
import { accountByHand } from "./signals/account-by-hand.ts";
import { bulkRead } from "./signals/bulk-read.ts";
import { destruction } from "./signals/destruction.ts";
import { dormantIdentity } from "./signals/dormant-identity.ts";
import { loginAttack } from "./signals/login-attack.ts";
import { newClient } from "./signals/new-client.ts";
import { newData } from "./signals/new-data.ts";
import { privilegeChange } from "./signals/privilege-change.ts";
import { probing } from "./signals/probing.ts";
import { silentSource } from "./signals/silent-source.ts";
import { sustainedRead } from "./signals/sustained-read.ts";
import { sweep } from "./signals/sweep.ts";
import { unusualHour } from "./signals/unusual-hour.ts";
import { sum } from "./statistics.ts";
import { joined, named } from "./wording.ts";

type Rule = (day: JudgedDay) => SubjectObservation[] | Promise<SubjectObservation[]>;
type ActorRule = (actor: Actor, day: JudgedDay) => Observation | null | Promise<Observation | null>;
type KindObservation = SubjectObservation & { kind: SignalKind };

/** A server's requests wait while rules run, so they get a turn this often. */
const LONGEST_RUN_MS = 5;

function ofEachActor(rule: ActorRule): Rule {
  return async (day) => {
    const observations: SubjectObservation[] = [];
    let runStart = performance.now();
    for (const actor of day.actors) {
      if (performance.now() - runStart > LONGEST_RUN_MS) runStart = await setImmediate().then(() => performance.now());
      const observation = await rule(actor, day);
      if (observation) observations.push({ ...observation, subjectDimension: "identity", subject: actor.today.name });
    }
    return observations;
  };
}

const RULES: Record<SignalKind, Rule> = {
  BULK_READ: ofEachActor(bulkRead),
  SUSTAINED_READ: ofEachActor(sustainedRead),
  NEW_DATA: ofEachActor(newData),
  SWEEP: ofEachActor(sweep),
  PROBING: ofEachActor(probing),
  LOGIN_ATTACK: loginAttack,
  NEW_CLIENT: ofEachActor(newClient),
  ACCOUNT_BY_HAND: ofEachActor(accountByHand),
  UNUSUAL_HOUR: ofEachActor(unusualHour),
  DORMANT_IDENTITY: ofEachActor(dormantIdentity),
  DESTRUCTION: ofEachActor(destruction),
  PRIVILEGE_CHANGE: ofEachActor(privilegeChange),
  SILENT_SOURCE: silentSource,
};

/** A finding's sentence tells of this many signals. */
const SIGNALS_TOLD = 3;

export async function judgeDay(day: JudgedDay): Promise<Finding[]> {
  const bySubject = new Map<string, [KindObservation, ...KindObservation[]]>();
  for (const [kind, rule] of Object.entries(RULES) as [SignalKind, Rule][]) {
    for (const observation of await rule(day)) {
      const key = `${observation.subjectDimension}:${observation.subject}`;
      bySubject.set(key, [{ ...observation, kind }, ...(bySubject.get(key) ?? [])]);
    }
  }
  return [...bySubject.values()].map((observations) => toFinding(day.today.day, observations));
}

function toFinding(day: number, observations: [KindObservation, ...KindObservation[]]): Finding {
  const [{ subjectDimension, subject }] = observations;
  const ranked = observations.toReversed().sort((a, b) => b.strength - a.strength);
  const deeds = joined(ranked.slice(0, SIGNALS_TOLD).map(({ what }) => what));
  return {
    day,
    subjectDimension,
    subject,
    from: ranked.map(({ filter }) => parseInstant(filter.from, 0n)).reduce(earlier),
    to: ranked.map(({ filter }) => parseInstant(filter.to, 0n)).reduce(later),
    severity: severityOf(sum(ranked.map(({ strength }) => strength))),
    summary: `${named(subject)} ${deeds}${ranked.length === 1 ? `; ${ranked[0]?.usual}` : ""}.`,
    signals: ranked.map(toSignal),
  };
}

function severityOf(strength: number): FindingSeverity {
  if (strength >= EXTREME) return "HIGH";
  return strength >= STRONG ? "MEDIUM" : "LOW";
}

function toSignal(observation: KindObservation): Signal {
  const { kind, what, usual, observed, expected, unit, filter, subjectDimension, subject } = observation;
  const summary = `${what.charAt(0).toUpperCase()}${what.slice(1)}; ${usual}.`;
  return { kind, summary, observed, expected, unit, filter: { [subjectDimension]: { eq: subject }, ...filter } };
}
