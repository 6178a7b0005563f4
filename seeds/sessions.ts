import { DAY_MS, type Stamp } from "./clock.ts";
import { type Caller, Connection } from "./connection.ts";
import type { Estate, Repo } from "./estate.ts";
import { COMMON_HABITS, habitsOf } from "./habits.ts";
import { runQuery } from "./query.ts";
import { type Random, times } from "./random.ts";
import { makeTemplate, type Template } from "./statements.ts";
import { vary } from "./variations.ts";
import { REPO_KINDS } from "./vocabulary.ts";

/** Gives the next record of a kind of traffic. */
export type Traffic = (at: Stamp) => string;

/** Who is behind a session, and what they will run in it. */
interface Visit {
  caller: Caller;
  reason: string;
  nextTemplate(): Template;
}

const REMEMBERED_STATEMENTS = 40;
const BRIEF_LENGTH = 3;
const RECONNECT_CHANCE = 0.96;

/** People repeat most of what they ran before on a repo, and now and then write something new. */
export function humanTraffic(random: Random, estate: Estate, hasHabits: boolean): Traffic {
  const people = estate.people.map((person) => ({ ...person, histories: new Map<Repo, Template[]>() }));
  const habits = hasHabits ? COMMON_HABITS : undefined;
  return sessions(random, { isHuman: true, concurrent: 12, meanLength: 14 }, () => {
    const { identity, repos, hosts, histories } = random.chance(0.5) ? random.skewed(people) : random.pick(people);
    const repo = random.pick(repos);
    const history = histories.get(repo) ?? [];
    histories.set(repo, history);
    return {
      caller: {
        identity,
        repo,
        host: random.pick(hosts),
        applicationName: random.skewed(REPO_KINDS[repo.type].apps),
        habits,
      },
      reason: `Authorized by access rule for group ${identity.group}`,
      nextTemplate() {
        if (history.length > 0 && random.chance(0.8)) return random.pick(history);
        const template = vary(random, makeTemplate(random, repo, true), repo);
        history[history.length < REMEMBERED_STATEMENTS ? history.length : random.below(history.length)] = template;
        return template;
      },
    };
  });
}

/** Services run a fixed set of statements, from pods that get new addresses every day. */
export function serviceTraffic(random: Random, estate: Estate, hasHabits: boolean): Traffic {
  const services = estate.services.map((service) => ({
    ...service,
    habits: hasHabits ? habitsOf(service) : undefined,
    templates: times(random.between(30, 150), () =>
      vary(random, makeTemplate(random, service.repo, false), service.repo),
    ),
  }));
  const operators = estate.people.slice(0, 5);
  return sessions(random, { isHuman: false, concurrent: 60, meanLength: 70 }, (at) => {
    const { index, name, identity, repo, templates, habits } = random.skewed(services);
    const host = `10.${index % 250}.${Math.floor(at.ms / DAY_MS) % 250}.${random.between(1, 4)}`;
    const user = random.chance(0.02) && !habits?.customers ? random.pick(operators).identity : undefined;
    const cyralContext = user && {
      user: user.endUserEmail,
      userGroup: user.group,
      serviceName: name,
      attributes: { via: "console" },
    };
    return {
      caller: { identity, repo, host, applicationName: name, cyralContext, habits },
      reason: "Authorized by native account",
      nextTemplate: () => random.skewed(templates),
    };
  });
}

/** Interleaves sessions that each open, run queries and close. */
function sessions(
  random: Random,
  { isHuman, concurrent, meanLength }: { isHuman: boolean; concurrent: number; meanLength: number },
  arrive: (at: Stamp) => Visit,
): Traffic {
  const open: ({ visit: Visit; connection: Connection } | undefined)[] = [];
  // A caller with brief connections usually takes the same slot again.
  const returning: (Visit | undefined)[] = [];
  const opening = isHuman ? ["newConnection", "authenticationSuccess"] : ["newConnection"];
  const authorization = ({ reason }: Visit): object => ({ authorized: true, reason });

  return (at) => {
    const slot = random.below(concurrent);
    const session = open[slot];
    if (!session) {
      const visit = returning[slot] ?? arrive(at);
      const connection = new Connection(random, visit.caller, at);
      open[slot] = { visit, connection };
      return connection.record(at, opening, { connectionAuthorization: authorization(visit), policyViolated: false });
    }
    const { visit, connection } = session;
    const isBrief = visit.caller.habits?.briefConnections;
    if (random.chance(1 / (isBrief ? BRIEF_LENGTH : meanLength))) {
      returning[slot] = isBrief && random.chance(RECONNECT_CHANCE) ? visit : undefined;
      open[slot] = undefined;
      return connection.record(at, ["closedConnection"], { policyViolated: false });
    }
    const template = visit.nextTemplate();
    return connection.record(at, template.activityTypes, {
      connectionAuthorization: authorization(visit),
      ...runQuery(random, template, visit.caller, isHuman),
    });
  };
}
