// The API's dimensions, flags, numbers and measures, each with its SQL over DuckDB's table.

export interface Dimension {
  /** Its field in a filter and in a key. */
  name: string;
  /** Its value, or the list of its different values. */
  column: string;
  isList?: boolean;
  /** The column that lists whole entries, where several dimensions are read from the same entry. */
  entries?: "accesses" | "violations";
  /** Its field in such an entry. */
  member?: string;
  isClock?: boolean;
}

export const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
export const enumValue = ({ name }: Dimension): string => snakeCase(name).toUpperCase();

const SINGLE_VALUED = `identity identityKind repoUser dbRole contextUser contextService repo repoId repoType sidecar
  sidecarNode service application clientHost session statementType category fingerprint error`.split(/\s+/);

const ofEntry = (entries: Dimension["entries"], name: string, member = snakeCase(name)): Dimension => ({
  name,
  column: `${snakeCase(name)}_values`,
  isList: true,
  entries,
  member,
});

export const DIMENSIONS: Dimension[] = [
  ...SINGLE_VALUED.map((name) => ({ name, column: snakeCase(name) })),
  { name: "group", column: "access_group" },
  { name: "activityType", column: "activity_types", isList: true },
  { name: "userGroup", column: "user_groups", isList: true },
  { name: "database", column: "databases", isList: true },
  ...["dataset", "field", "label", "tag", "accessType"].map((name) => ofEntry("accesses", name)),
  ...["policy", "policyId", "severity"].map((name) => ofEntry("violations", name)),
  ofEntry("violations", "violationLabel", "label"),
  ofEntry("violations", "violationAccessType", "access_type"),
  { name: "hourOfDay", column: "hour_of_day", isClock: true },
  { name: "dayOfWeek", column: "day_of_week", isClock: true },
];

export const FLAGS = ["isSensitive", "isError", "policyViolated", "blocked"];

/** Each number's column, and what divides it to give the API's unit. */
export const NUMBERS = [
  { name: "records", column: "records", scale: 1, measure: "RECORDS" },
  { name: "bytes", column: "bytes", scale: 1, measure: "BYTES" },
  { name: "executionTimeMs", column: "execution_nanos", scale: 1e6, measure: "EXECUTION_TIME" },
];

export interface Measure {
  /** What to select of Stats. */
  selection: string;
  /** An aggregate. `violation_count` is the number of an activity's violations that are in the group. */
  sql?: string;
  distinct?: Dimension;
  isPercentile?: boolean;
  /** The argument that ranks a breakdown by it, if there is one. */
  ranking?: string;
}

const ranked = (selection: string, sql: string, measure: string): Measure => ({
  selection,
  sql,
  ranking: `orderBy: ${measure}`,
});

function summariesOf({ name, column, scale, measure }: (typeof NUMBERS)[number]): Measure[] {
  const mean = { selection: `${name} { avg }`, sql: `sum(${column})::DOUBLE / count(${column}) / ${scale}` };
  return [
    ranked(`${name} { sum }`, `total(${column}) / ${scale}`, `${measure}_SUM`),
    ranked(`${name} { max }`, `max(${column}) / ${scale}`, `${measure}_MAX`),
    { selection: `${name} { min }`, sql: `min(${column}) / ${scale}` },
    measure === "EXECUTION_TIME" ? ranked(mean.selection, mean.sql, "EXECUTION_TIME_AVG") : mean,
    {
      selection: `${name} { percentile(p: 95) }`,
      sql: `quantile_disc(${column}, 0.95) / ${scale}`,
      isPercentile: true,
    },
  ];
}

const ratio = (measure: string, sql: string): Measure => {
  const metric = `{ measure: ${measure}, per: { measure: COUNT } }`;
  return { selection: `value(of: ${metric})`, sql: `${sql}::DOUBLE / count(*)`, ranking: `rankBy: ${metric}` };
};

/** All but the distinct counts. */
export const MEASURES: Measure[] = [
  ranked("errorCount", "count_if(is_error)", "ERROR_COUNT"),
  ranked("sensitiveCount", "count_if(is_sensitive)", "SENSITIVE_COUNT"),
  ranked("blockedCount", "count_if(blocked)", "BLOCKED_COUNT"),
  ranked("violationCount", "total(violation_count)", "VIOLATION_COUNT"),
  ranked("firstSeen", "date_trunc('millisecond', min(time))", "FIRST_SEEN"),
  ranked("lastSeen", "date_trunc('millisecond', max(time))", "LAST_SEEN"),
  ...NUMBERS.flatMap(summariesOf),
  ratio("ERROR_COUNT", "count_if(is_error)"),
  ratio("RECORDS_SUM", "total(records)"),
];

export function distinctCount(dimension: Dimension): Measure {
  const ranking =
    { identity: "orderBy: DISTINCT_IDENTITIES", session: "orderBy: DISTINCT_SESSIONS" }[dimension.name] ??
    `rankBy: { distinct: ${enumValue(dimension)} }`;
  return { selection: `distinct(of: ${enumValue(dimension)})`, distinct: dimension, ranking };
}
