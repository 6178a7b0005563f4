import { DAY_MS, type Stamp, stamp } from "./clock.ts";
import { type Caller, Connection } from "./connection.ts";
import type { Estate, Person, Repo } from "./estate.ts";
import { cycle, type Random, times } from "./random.ts";

const LONGEST_SPAN_MS = 20 * 60_000;

/** One record of an incident, given its time. */
type Step = (at: Stamp) => string;

/** Steps that share a connection, which opens at the first of them. */
function inOneSession(random: Random, caller: Caller, records: [activityTypes: string[], body: object][]): Step[] {
  let connection: Connection | undefined;
  return records.map(([activityTypes, body]) => (at) => {
    connection ??= new Connection(random, caller, at);
    return connection.record(at, activityTypes, { ...body, policyViolated: false });
  });
}

function statement(text: string, statementType: string, records: number, accessed: object = {}): [string[], object] {
  const response = { message: "Ok", isError: false, records, bytes: records * 120, executionTimeNanos: 1e6 + records };
  return [["query"], { request: { statement: text, statementType, ...accessed }, response }];
}

function readAll({ name, labelled }: Repo["datasets"][number], records: number): [string[], object] {
  const accessType = "read";
  return statement(`SELECT * FROM ${name}`, "SELECT", records, {
    isSensitive: labelled.length > 0,
    datasetsAccessed: [{ dataset: name, accessType }],
    fieldsAccessed: labelled.map(({ column, label }) => ({ field: `${name}.${column}`, label, accessType })),
  });
}

/** Someone copies every sensitive table of a repo, from a new place and with a new tool. */
function massExport(random: Random, { identity }: Person, repo: Repo): Step[] {
  const tables = repo.datasets.filter(({ labelled }) => labelled.length > 0);
  const reads = tables.map((table) => readAll(table, random.between(400_000, 2_000_000)));
  return inOneSession(random, { identity, repo, host: "192.0.2.77", applicationName: "pg_dump" }, reads);
}

/** One address guesses an account's password until it gets in. */
function guessedPassword(random: Random, repo: Repo): Step[] {
  const caller = { identity: { repoUser: "backup" }, repo, host: "192.0.2.200" };
  const failures = times(240, () => inOneSession(random, caller, [[["authenticationFailure"], {}]]));
  return [...failures.flat(), ...inOneSession(random, caller, [[["newConnection", "authenticationSuccess"], {}]])];
}

/** Someone borrows a service's account, gives themselves access, and deletes tables. */
function borrowedAccount(random: Random, estate: Estate, { hosts }: Person): Step[] {
  const { identity, repo } = cycle(estate.services, 0);
  const drops = repo.datasets.slice(0, 6).map(({ name }) => statement(`DROP TABLE ${name}`, "DROP TABLE", 0));
  return inOneSession(random, { identity, repo, host: cycle(hosts, 0), applicationName: "psql" }, [
    statement("CREATE USER helper WITH SUPERUSER PASSWORD 'not-a-real-password'", "CREATE USER", 0),
    statement(`GRANT ALL ON ALL TABLES IN SCHEMA ${repo.area} TO helper`, "GRANT", 0),
    ...drops,
  ]);
}

/** The records of three incidents, oldest first. They end at `endMs` and stay within its UTC day. */
export function plantIncidents(random: Random, estate: Estate, endMs: number): string[] {
  const repo = cycle(estate.repos, 0);
  const steps = [
    ...guessedPassword(random, cycle(estate.repos, 1)),
    ...massExport(random, cycle(estate.people, 1), repo),
    ...borrowedAccount(random, estate, cycle(estate.people, 2)),
  ];
  const spanMs = Math.min(LONGEST_SPAN_MS, endMs % DAY_MS || DAY_MS);
  return steps.map((step, index) => step(stamp(random, endMs - spanMs * (1 - index / steps.length))));
}
