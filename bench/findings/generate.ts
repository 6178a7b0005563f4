import { cycle, Random } from "../../seeds/random.ts";
import type { SignalKind } from "../../src/model/findings.ts";
import { isWeekend } from "./calendar.ts";
import { type Company, createCompany, DAYS, FIRST_SCORED_DAY, sample } from "./company.ts";
import { INCIDENTS, type Trace } from "./incidents.ts";
import { Log } from "./log.ts";
import { logPeople, planAbsences } from "./people.ts";
import { logServices } from "./services.ts";

const INCIDENTS_PER_COMPANY = 17;
const LOGGING = ["full", "full", "pgaudit", "full", "sparse"] as const;

export interface Incident extends Trace {
  kind: SignalKind;
  isCareful: boolean;
}

export interface Generated {
  company: Company;
  incidents: Incident[];
  records: string[];
}

/** Every kind once, blunt or careful, and some kinds in the other manner too. */
function plantIncidents(log: Log): Incident[] {
  const { random, company } = log;
  const all = Object.keys(INCIDENTS) as SignalKind[];
  const once = all.map((kind) => ({ kind, isCareful: random.chance(0.5) }));
  const twice = sample(random, once, INCIDENTS_PER_COMPANY - once.length);
  const present = company.people.filter(({ team, away }) => team.trade !== "admin" && away[1] === 0);
  const people = sample(random, present, INCIDENTS_PER_COMPANY);
  const services = sample(random, company.services, company.services.length);
  return [...once, ...twice.map(({ kind, isCareful }) => ({ kind, isCareful: !isCareful }))].map((plan, index) => {
    let day = random.between(FIRST_SCORED_DAY + 1, DAYS - 2);
    while (isWeekend(company, day)) day = random.between(FIRST_SCORED_DAY + 1, DAYS - 2);
    const scene = {
      log,
      isCareful: plan.isCareful,
      day,
      person: cycle(people, index),
      service: cycle(services, index),
    };
    return { ...plan, ...INCIDENTS[plan.kind](scene) };
  });
}

/** Six weeks of one company's logs. The same seed gives the same records. */
export function generateCompany(seed: number): Generated {
  const random = new Random(seed);
  const company = createCompany(random, cycle(LOGGING, seed));
  const log = new Log(random, company);
  // For some hours the log shipper is down, and nothing at all is logged.
  const shipperFails = random.between(24, DAYS * 24);
  log.outages.push({ repos: company.repos, fromHour: shipperFails, toHour: shipperFails + random.between(1, 5) });
  log.outages.push({ repos: company.repos, fromHour: -Infinity, toHour: 0 });
  log.outages.push({ repos: company.repos, fromHour: DAYS * 24, toHour: Infinity });
  planAbsences(log);
  const incidents = plantIncidents(log);
  logPeople(log);
  logServices(log);
  return { company, incidents, records: log.records() };
}
