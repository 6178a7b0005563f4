const START = Date.parse("2026-03-02T00:00:00Z");
let serial = 0;

/** An instant on a day that counts from Monday, 2 March 2026. */
export const at = (day: number, hour = 0): string => new Date(START + (day * 24 + hour) * 3_600_000).toISOString();

/** One statement. What is not given is as on any ordinary day. */
export function statement(who: string, day: number, given = {}) {
  const { hour = 10, type = "SELECT", rows = 100, dataset = "shop.orders", label, text, isError = false } = given;
  const {
    host = "10.1.0.5",
    application = "psql",
    group = "Support",
    repo = "shop",
    session = `${who}-${day}`,
  } = given;
  const accessType = { SELECT: "read", "CREATE TABLE": "create" }[type] ?? "delete";
  return {
    activityId: `statement-${serial++}`,
    activityTime: at(day, hour),
    activityTypes: ["query"],
    identity: who.includes("@") ? { endUserEmail: who, group } : { repoUser: who },
    repo: { name: repo, type: "postgresql" },
    client: { host, applicationName: application, connectionId: session },
    request: {
      statement: text ?? `${type} * FROM ${dataset}`,
      statementType: type,
      datasetsAccessed: [{ dataset, accessType }],
      fieldsAccessed: label && [{ field: `${dataset}.value`, label, accessType }],
    },
    response: { records: isError ? 0 : rows, isError },
  };
}

export const repeat = <T>(count: number, make: (index: number) => T | T[]): T[] =>
  Array.from({ length: count }, (_, index) => make(index)).flat() as T[];

/** A few statements at working hours on each of these days. */
export const ordinaryDays = (who: string, days: number, given = {}) =>
  repeat(days, (day) => repeat(4, (index) => statement(who, day, { hour: 9 + 2 * index, ...given })));

export function failedLogin(who: string, day: number, host: string) {
  const { activityId, activityTime, identity, repo, client } = statement(who, day, { host });
  return { activityId, activityTime, activityTypes: ["authenticationFailure"], identity, repo, client };
}
