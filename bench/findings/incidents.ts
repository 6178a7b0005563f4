// What goes wrong. A blunt incident is the plain case of its kind. A careful one is smaller or slower, and avoids
// what it can of the obvious signs.
import { times } from "../../seeds/random.ts";
import type { SignalKind } from "../../src/model/findings.ts";
import { isWeekend } from "./calendar.ts";
import { type Account, type Person, publicNetwork, sample, type Table, TOOLS, uniform } from "./company.ts";
import type { Connection, Log, Statement } from "./log.ts";
import { ordinaryStatements } from "./people.ts";

export interface Scene {
  log: Log;
  isCareful: boolean;
  /** A working day. */
  day: number;
  /** Nobody has a part in two incidents. */
  person: Person;
  service: Account;
}

/** A finding about any of the subjects, on a day that these hours touch, has found the incident. */
export interface Trace {
  subjects: string[];
  fromHour: number;
  toHour: number;
}

const byDay = ({ log, day, person }: Scene): Connection => ({
  account: person,
  hour: day * 24 + person.startHour + uniform(log.random, 1, 5),
  hours: uniform(log.random, 0.3, 2.5),
});

const byNight = (scene: Scene): Connection => ({
  ...byDay(scene),
  hour: scene.day * 24 + scene.person.startHour - uniform(scene.log.random, 5.5, 8),
});

function act({ log }: Scene, connection: Connection, statements: Statement[]): Trace {
  log.session(connection, statements);
  return { subjects: [connection.account.name], fromHour: connection.hour, toHour: connection.hour + connection.hours };
}

const usualRows = ({ statementsPerDay, rows, team }: Person): number =>
  statementsPerDay * rows * Math.exp(team.spread ** 2 / 2);

const prize = ({ tables }: Account): Table => tables.find(({ labels }) => labels.length > 0) ?? (tables[0] as Table);

const foreignTables = ({ log, person }: Scene): Table[] =>
  log.company.repos.flatMap(({ tables }) => tables).filter((table) => !person.team.tables.includes(table));

const reads = (table: Table, count: number, rows: number): Statement[] =>
  times(count, () => ({ table, rows: Math.max(1, rows / count), shape: 50 }));

function stranger({ log: { random }, person }: Scene): Pick<Connection, "host" | "application"> {
  const tools = ["python-psycopg", "sqlmap", ...TOOLS].filter((tool) => !person.team.tools.includes(tool));
  return { host: `${publicNetwork(random)}.66`, application: random.pick(tools) };
}

export const INCIDENTS: Record<SignalKind, (scene: Scene) => Trace> = {
  BULK_READ(scene) {
    const { log, person, isCareful } = scene;
    const rows = usualRows(person) * (isCareful ? uniform(log.random, 10, 30) : uniform(log.random, 40, 400));
    const count = isCareful ? log.random.between(100, 500) : log.random.between(1, 3);
    return act(scene, byDay(scene), reads(prize(person), count, isCareful ? rows : Math.max(rows, 20_000)));
  },

  SUSTAINED_READ(scene) {
    const { log, person, isCareful } = scene;
    const first = Math.min(scene.day, 31);
    const factor = isCareful ? uniform(log.random, 2, 3) : uniform(log.random, 3, 6);
    const days = times(log.random.between(7, 11), (n) => first + n).filter((day) => !isWeekend(log.company, day));
    for (const day of days)
      log.session(
        byDay({ ...scene, day }),
        reads(prize(person), log.random.between(5, 30), usualRows(person) * factor),
      );
    return { subjects: [person.name], fromHour: first * 24, toHour: Math.max(...days) * 24 + 36 };
  },

  NEW_DATA(scene) {
    const { log, person, isCareful } = scene;
    const known = person.team.tables.flatMap(({ labels }) => labels);
    const foreign = foreignTables(scene);
    const table = foreign.find(({ labels }) => labels.some((label) => !known.includes(label))) ?? {
      ...log.random.pick(foreign),
      labels: ["PASSPORT"],
    };
    const rows = isCareful ? log.random.between(10, 200) : log.random.between(500, 20_000);
    return act(scene, byDay(scene), reads(table, log.random.between(isCareful ? 2 : 1, 12), rows));
  },

  SWEEP(scene) {
    const { random } = scene.log;
    const tables = sample(
      random,
      foreignTables(scene),
      scene.isCareful ? random.between(10, 20) : random.between(25, 80),
    );
    const rows = random.pick([5, 10, 100]);
    return act(
      scene,
      byDay(scene),
      tables.map((table) => ({ table, rows, shape: 51 })),
    );
  },

  PROBING(scene) {
    const { random } = scene.log;
    const tables = sample(
      random,
      foreignTables(scene),
      scene.isCareful ? random.between(6, 12) : random.between(12, 40),
    );
    const tries = tables.flatMap((table) =>
      times(random.between(1, 3), (): Statement => ({ table, outcome: "refused" })),
    );
    return act(scene, { ...byDay(scene), hours: scene.isCareful ? 4 : 0.3 }, tries);
  },

  LOGIN_ATTACK(scene) {
    const { log, person, isCareful } = scene;
    const { random, company } = log;
    const from = { ...byDay(scene), host: `${publicNetwork(random)}.66`, hours: isCareful ? 8 : 0.3 };
    const targets = isCareful ? sample(random, company.people, random.between(8, 30)) : [person];
    const count = isCareful ? targets.length * random.between(1, 2) : random.between(25, 400);
    for (let index = 0; index < count; index++) {
      const account = targets[index % targets.length] as Person;
      log.failedLogin({ ...from, account, hour: from.hour + (from.hours * index) / count }, prize(person).repo);
    }
    const toHour = from.hour + from.hours + 0.2;
    if (random.chance(0.5))
      log.session({ ...from, hour: toHour - 0.2, hours: 0.2 }, ordinaryStatements(log, person, 5));
    return { subjects: [from.host, person.name], fromHour: from.hour, toHour };
  },

  NEW_CLIENT(scene) {
    const { log, person, isCareful } = scene;
    const count = isCareful ? log.random.between(4, 10) : log.random.between(15, 60);
    return act(scene, { ...byDay(scene), ...stranger(scene) }, ordinaryStatements(log, person, count));
  },

  ACCOUNT_BY_HAND(scene) {
    const { log, person, service, isCareful } = scene;
    const { random } = log;
    const statements = times(
      random.between(8, 40),
      (): Statement => ({
        table: random.pick(isCareful ? service.tables : prize(service).repo.tables),
        rows: random.logNormal(30, 1.5),
        outcome: random.chance(0.1) ? "mistyped" : undefined,
      }),
    );
    // The careful one opens a shell on the service's own machine, and may give the service's name as the application.
    const application = isCareful && random.chance(0.5) ? service.application : person.application;
    const host = isCareful ? undefined : `${person.network}.77`;
    return act(scene, { ...byDay(scene), account: service, application, host }, statements);
  },

  UNUSUAL_HOUR(scene) {
    const { log, person, isCareful } = scene;
    const night = { ...byNight(scene), hours: uniform(log.random, 1, 3) };
    if (!isCareful) return act(scene, night, ordinaryStatements(log, person, log.random.between(30, 120)));
    return act(
      scene,
      night,
      reads(prize(person), log.random.between(6, 15), usualRows(person) * uniform(log.random, 4, 8)),
    );
  },

  DORMANT_IDENTITY(scene) {
    const { log, person, isCareful } = scene;
    person.away = [Math.max(4, scene.day - log.random.between(22, 34)), Infinity];
    const from = isCareful ? {} : { host: stranger(scene).host };
    return act(scene, { ...byDay(scene), ...from }, ordinaryStatements(log, person, isCareful ? 6 : 40));
  },

  DESTRUCTION(scene) {
    const { log, person, isCareful } = scene;
    const { random } = log;
    const statements = isCareful
      ? times(random.between(10, 60), () => ({ table: prize(person), type: "DELETE", rows: random.between(100, 900) }))
      : sample(random, person.tables, random.between(1, 6)).map((table) => ({
          table,
          type: random.pick(["DROP TABLE", "TRUNCATE"]),
        }));
    return act(scene, byDay(scene), statements);
  },

  PRIVILEGE_CHANGE(scene) {
    const types = scene.isCareful ? ["GRANT"] : ["CREATE USER", "GRANT", "GRANT", "ALTER ROLE"];
    return act(
      scene,
      byDay(scene),
      types.map((type) => ({ table: prize(scene.person), type })),
    );
  },

  SILENT_SOURCE({ log, day, service, isCareful }) {
    const { repo } = prize(service);
    const fromHour = day * 24 + uniform(log.random, 0, 20);
    const toHour = fromHour + (isCareful ? uniform(log.random, 4, 7) : uniform(log.random, 9, 30));
    const isWholeSidecar = log.company.logging !== "pgaudit" && log.random.chance(0.5);
    const repos = log.company.repos.filter((other) =>
      isWholeSidecar ? other.sidecar === repo.sidecar : other === repo,
    );
    log.outages.push({ repos, fromHour, toHour });
    return { subjects: [repo.sidecar, ...repos.map(({ name }) => name)], fromHour, toHour };
  },
};
