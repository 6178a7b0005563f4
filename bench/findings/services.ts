// Services and scheduled jobs, with deployments and the other harmless changes that must raise no alarm.
import { times } from "../../seeds/random.ts";
import { isFirstOfMonth, isMonthEnd, isWeekend, weekdayOf } from "./calendar.ts";
import { type Account, DAYS, publicNetwork, sample, uniform } from "./company.ts";
import type { Log, Statement } from "./log.ts";

function logService(log: Log, service: Account, firstDay: number): void {
  const { random } = log;
  const account = { ...service };
  const [swing, weekendShare, peakHour] = [uniform(random, 0, 0.8), uniform(random, 0.4, 1), random.below(24)];
  let release = 0;
  for (let day = firstDay; day < DAYS; day++) {
    const isDeployed = random.chance(0.08);
    if (isDeployed) {
      release++;
      account.application = service.application.replace("1.0", `1.${release}`);
      if (random.chance(0.5)) account.network = `10.${random.between(40, 60)}.${random.below(256)}`;
      if (random.chance(0.4))
        account.tables = [...account.tables, random.pick(random.pick(service.tables).repo.tables)];
    }
    const brokenHour = isDeployed && random.chance(0.3) ? random.below(24) : -1;
    const busyness =
      random.logNormal(isWeekend(log.company, day) ? weekendShare : 1, 0.15) * (random.chance(0.02) ? 2 : 1);
    for (let hour = 0; hour < 24; hour += 2) {
      const rate = (service.statementsPerDay / 12) * (1 + swing * Math.cos(((hour - peakHour) * Math.PI) / 12));
      const statements = times(Math.round(random.logNormal(rate * busyness, 0.2)), (): Statement => {
        const type = random.chance(0.8) ? "SELECT" : random.pick(["INSERT", "UPDATE", "DELETE"]);
        const fails = random.chance(brokenHour >> 1 === hour >> 1 ? 0.7 : 0.004);
        return {
          table: random.skewed(account.tables),
          type,
          rows: type === "SELECT" ? random.logNormal(service.rows, 0.8) : 1,
          shape: release + random.below(2),
          outcome: fails ? "mistyped" : undefined,
        };
      });
      log.session({ account, hour: day * 24 + hour, hours: 2 }, statements);
    }
  }
}

function logJobs(log: Log): void {
  const { random, company } = log;
  const tables = company.repos.flatMap((repo) => repo.tables);
  const reportDay = random.below(7);
  const jobs: [name: string, tables: number, types: string[], scale: (day: number) => number][] = [
    ["etl", 15, ["SELECT"], (day) => (weekdayOf(company, day) === 0 ? 12 : 1)],
    ["backup", 40, ["COPY"], () => 3],
    ["purge", 3, ["DELETE"], () => 0.2],
    ["staging", 4, ["TRUNCATE", "INSERT"], () => 1],
    ["weekly_report", 8, ["SELECT"], (day) => (weekdayOf(company, day) === reportDay ? 2 : 0)],
    ["monthly_close", 10, ["SELECT"], (day) => (isFirstOfMonth(company, day) ? 5 : 0)],
    ["invoicing", 4, ["SELECT"], (day) => (isMonthEnd(company, day) ? 0.8 : 0.1)],
    ["migrations", 2, ["ALTER TABLE", "DROP TABLE", "GRANT"], () => (random.chance(0.2) ? 1e-9 : 0)],
  ];
  for (const [name, count, types, scale] of jobs) {
    const own = sample(random, tables, count).map((table) => ({ table, rows: random.logNormal(40_000, 1) }));
    const account = { ...(company.services[0] as Account), name, application: `${name}-job`, network: "10.70.1" };
    const hour = uniform(random, 0, 23);
    for (let day = 0; day < DAYS; day++) {
      const size = scale(day);
      const statements = own.flatMap(({ table, rows }) =>
        types.map((type) => ({
          table,
          type,
          shape: 0,
          rows: type === "TRUNCATE" ? 0 : random.logNormal(rows * size, 0.15),
        })),
      );
      // Now and then a job fails, and is run again some hours later.
      const delays = size === 0 ? [] : random.chance(0.04) ? [0, uniform(random, 2, 9)] : [0];
      for (const delay of delays) log.session({ account, hour: day * 24 + hour + delay, hours: 0.5 }, statements);
    }
  }
}

export function logServices(log: Log): void {
  const { random, company } = log;
  for (const service of company.services) logService(log, service, 0);
  logService(log, { ...random.pick(company.services), name: "svc_new", network: "10.61.3" }, random.between(15, 38));
  logJobs(log);

  // A password is rotated, and one instance of a service goes on trying the old one.
  const account = random.pick(company.services);
  const rotatedAt = uniform(random, 10, DAYS - 1) * 24;
  for (let tries = random.between(10, 80); tries > 0; tries--) {
    const attempt = { account, hour: rotatedAt + tries / 60, hours: 0, host: `${account.network}.2` };
    log.failedLogin(attempt, random.pick(account.tables).repo);
  }

  // Scanners on the internet try a default account or two.
  for (let visits = random.pick([0, 40, 200]); visits > 0; visits--) {
    const visit = { hour: uniform(random, 0, DAYS * 24), hours: 0, host: `${publicNetwork(random)}.9` };
    for (const name of sample(random, ["postgres", "admin", "root"], random.between(1, 3)))
      log.failedLogin({ ...visit, account: { ...account, name } }, random.pick(company.repos));
  }
}
