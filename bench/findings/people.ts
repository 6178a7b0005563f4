// People's ordinary work, with the harmless changes that must raise no alarm.
import { times } from "../../seeds/random.ts";
import { isMonthEnd, isWeekend, weekdayOf } from "./calendar.ts";
import { DAYS, type Person, publicNetwork, sample, TOOLS, uniform } from "./company.ts";
import type { Log, Statement } from "./log.ts";

export function ordinaryStatements({ random, company }: Log, person: Person, count: number, scale = 1): Statement[] {
  return times(Math.max(1, Math.round(count)), () => {
    const table = random.chance(0.03) ? random.pick(person.team.tables) : random.skewed(person.tables);
    const rows = random.logNormal(person.rows * scale, person.team.spread);
    const outcome = random.chance(company.errorRate) ? (random.chance(0.25) ? "refused" : "mistyped") : undefined;
    return { table, rows, outcome, shape: random.chance(0.6) ? random.below(4) : undefined };
  });
}

/** What a trade does besides reading. */
function chores({ random }: Log, { team, tables }: Person): Statement[] {
  const some = (chance: number, most: number, types: string[], rows = 0): Statement[] =>
    times(random.chance(chance) ? random.between(1, most) : 0, () => ({
      table: random.pick(tables),
      type: random.pick(types),
      rows: rows && random.logNormal(rows, 1.2),
    }));
  if (team.trade === "admin") {
    return [
      ...some(0.3, 6, ["GRANT", "GRANT", "REVOKE", "CREATE USER", "ALTER ROLE", "DROP USER"]),
      ...some(0.2, 3, ["ALTER TABLE", "CREATE INDEX", "DROP INDEX", "DROP TABLE", "TRUNCATE"]),
      ...some(0.08, 2, ["DELETE"], 5000),
    ];
  }
  if (team.trade === "engineer") return some(0.2, 4, ["UPDATE", "DELETE", "INSERT"], 4);
  if (team.trade !== "analyst" || !random.chance(0.03)) return [];
  const scratch = { name: `scratch.t${random.below(1e4)}`, repo: random.pick(tables).repo, labels: [] };
  return ["CREATE TABLE", "SELECT", "DROP TABLE"].map((type) => ({ table: scratch, type }));
}

/** How a person's habits stand on a day, after any move, new tool or journey. */
function habitsOf({ random, company }: Log, person: Person): (day: number) => Person {
  const dayWith = (chance: number): number => (random.chance(chance) ? random.between(7, DAYS) : Infinity);
  const [moves, retools, upgrades] = [dayWith(0.04), dayWith(0.12), dayWith(0.3)];
  const [travels, rehomes] = [dayWith(0.1), dayWith(0.4)];
  const team = random.pick(company.teams.filter(({ trade }) => trade !== "admin"));
  const [tool, hotel, home] = [random.pick(TOOLS), publicNetwork(random), publicNetwork(random)];
  const shift = random.pick([-9, -6, 0, 0, 3, 7]);
  return (day) => {
    const habits = { ...person };
    if (day >= moves) Object.assign(habits, { team, tables: team.tables, rows: team.rows });
    if (day >= upgrades) habits.application = person.application.replace(/\d+$/, (n) => `${Number(n) + 1}`);
    if (day >= retools) habits.application = tool;
    if (day >= rehomes) habits.homeNetwork = home;
    if (day >= travels && day < travels + 5)
      Object.assign(habits, { network: hotel, homeNetwork: hotel, startHour: person.startHour + shift });
    return habits;
  };
}

function work(log: Log, person: Person, day: number, busyness: number): void {
  const { random, company } = log;
  const host = `${random.chance(0.3) ? person.homeNetwork : person.network}.${random.between(2, 250)}`;
  const begin = day * 24 + person.startHour;
  if (random.chance(0.04)) {
    for (let tries = random.skewed([1, 2, 3, 4, 5, 7]); tries > 0; tries--)
      log.failedLogin({ account: person, hour: begin - tries / 200, hours: 0, host }, random.pick(person.tables).repo);
  }
  const isClosing = person.team.trade === "finance" && isMonthEnd(company, day);
  const isReporting = person.team.trade === "analyst" && weekdayOf(company, day) === 1;
  const scale = isClosing ? uniform(random, 2, 5) : isReporting ? 2 : 1;
  const count = random.logNormal(person.statementsPerDay * busyness, 0.45) * (isClosing ? 2 : 1);
  const sessions = random.between(1, 3);
  for (let index = 0; index < sessions; index++) {
    const isLate = random.chance(isClosing ? 0.2 : 0.02);
    const hour = begin + (isLate ? uniform(random, 9, 12.5) : uniform(random, 0, 7.5));
    const statements = [
      ...ordinaryStatements(log, person, count / sessions, scale),
      ...(index ? [] : chores(log, person)),
    ];
    log.session({ account: person, hour, hours: uniform(random, 0.2, 1.5), host }, statements);
  }
}

/** Some join late, and some take a holiday of up to two weeks and a half. */
export function planAbsences({ random, company }: Log): void {
  for (const person of company.people) {
    const leaves = random.between(3, DAYS - 5);
    if (random.chance(0.06)) person.away = [0, random.between(10, DAYS - 2)];
    else if (random.chance(0.2)) person.away = [leaves, leaves + random.pick([5, 7, 7, 12, 14, 17])];
  }
}

export function logPeople(log: Log): void {
  const { random, company } = log;
  const holiday = random.below(DAYS);
  const growth = uniform(random, 0, 0.01);
  // One team is given a new table, whose label nobody has read before.
  const rollout = { day: random.between(20, DAYS - 3), team: random.pick(company.teams) };
  const newTable = { name: "consent.choices", repo: random.pick(rollout.team.tables).repo, labels: ["CONSENT"] };

  for (const person of company.people) {
    const habitsOn = habitsOf(log, person);
    for (let day = 0; day < DAYS; day++) {
      if (day >= person.away[0] && day < person.away[1]) continue;
      const habits = habitsOn(day);
      if (habits.team === rollout.team && day >= rollout.day) habits.tables = [newTable, ...habits.tables];
      const isDayOff = isWeekend(company, day) || day === holiday;
      if (random.chance(person.attendance * (isDayOff ? 0.03 : 1)))
        work(log, habits, day, (1 + growth * day) * (isDayOff ? 0.3 : 1));

      const isOnCall = ["admin", "engineer"].includes(habits.team.trade) && random.chance(0.012);
      if (isOnCall) {
        const night = { account: habits, hour: day * 24 + habits.startHour - uniform(random, 4, 8), hours: 0.7 };
        log.session({ ...night, host: `${habits.homeNetwork}.7` }, ordinaryStatements(log, habits, 12));
      }
      if (!isDayOff && random.chance(0.004)) {
        // Somebody looks for a table in the wrong place.
        const tables = sample(random, random.pick(company.repos).tables, 2);
        const tries = times(
          random.between(2, 6),
          (): Statement => ({ table: random.pick(tables), outcome: "refused" }),
        );
        log.session({ account: habits, hour: day * 24 + habits.startHour + 3, hours: 0.1 }, tries);
      }
    }
  }
}
