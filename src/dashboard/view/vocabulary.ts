/** What the page can be narrowed by. Each name is also a field of ActivityFilter and of SliceKey. */
export const DIMENSIONS = {
  identity: "Identity",
  identityKind: "Identity kind",
  group: "Group",
  userGroup: "Member of",
  repoUser: "Account",
  dbRole: "Role",
  repo: "Repo",
  repoType: "Repo type",
  database: "Database",
  dataset: "Dataset",
  field: "Field",
  label: "Label",
  tag: "Tag",
  accessType: "Access type",
  application: "Application",
  clientHost: "Client host",
  session: "Session",
  contextUser: "Context user",
  contextService: "Context service",
  activityType: "Activity type",
  category: "Category",
  statementType: "Statement type",
  fingerprint: "Statement",
  error: "Error",
  policy: "Policy",
  severity: "Severity",
  service: "Log source",
  sidecar: "Sidecar",
  sidecarNode: "Sidecar node",
  dayOfWeek: "Weekday",
  hourOfDay: "Hour",
};
export type Dimension = keyof typeof DIMENSIONS;

/** These need the statements scope. */
export const STATEMENT_DIMENSIONS: Dimension[] = ["fingerprint", "error"];

/** These depend on the time zone. */
export const CLOCK_DIMENSIONS: Dimension[] = ["dayOfWeek", "hourOfDay"];

/** Each value of these has a page of its own. */
export const SUBJECT_DIMENSIONS = ["identity", "repo", "dataset", "session", "clientHost", "sidecar"] as const;
export type SubjectDimension = (typeof SUBJECT_DIMENSIONS)[number];

export function isSubjectDimension(name: string): name is SubjectDimension {
  return SUBJECT_DIMENSIONS.some((dimension) => dimension === name);
}

const CONNECTION_FAILURES = [
  "authenticationFailure",
  "authorizationFailure",
  "networkAccessViolation",
  "connectionError",
  "multiplexedConnectionFailure",
];

/** Kinds of activity that the page can be narrowed to. */
export const KINDS = {
  sensitive: { label: "Sensitive", filter: { isSensitive: true } },
  violations: { label: "Policy violated", filter: { policyViolated: true } },
  blocked: { label: "Blocked", filter: { blocked: true } },
  errors: { label: "Errors", filter: { isError: true } },
  failedConnections: { label: "Failed connections", filter: { activityType: { in: CONNECTION_FAILURES } } },
};
export type Kind = keyof typeof KINDS;

/** The orders of the list of activities. */
export const ORDERS = {
  newest: { label: "Newest first", orderBy: "TIME", direction: "DESC" },
  oldest: { label: "Oldest first", orderBy: "TIME", direction: "ASC" },
  rows: { label: "Most rows", orderBy: "RECORDS", direction: "DESC" },
  bytes: { label: "Most bytes", orderBy: "BYTES", direction: "DESC" },
  duration: { label: "Longest", orderBy: "EXECUTION_TIME", direction: "DESC" },
};
export type Order = keyof typeof ORDERS;

export interface MeasuredStats {
  count: number;
  records: { sum: number };
}

/** What the time chart draws and the top lists rank by. */
export const MEASURES = {
  activities: { label: "Activities", orderBy: "COUNT", read: (stats: MeasuredStats) => stats.count },
  rows: { label: "Rows", orderBy: "RECORDS_SUM", read: (stats: MeasuredStats) => stats.records.sum },
};
export type Measure = keyof typeof MEASURES;

/** The lists of the findings inbox. */
export const FOLDERS = {
  open: { label: "To review", status: ["OPEN"], severity: ["MEDIUM", "HIGH"] },
  reviewed: { label: "Reviewed", status: ["CONFIRMED", "EXPECTED"], severity: undefined },
  all: { label: "All", status: undefined, severity: undefined },
};
export type Folder = keyof typeof FOLDERS;

export const CATEGORIES: ReadonlyMap<string | null, string> = new Map([
  ["dataRead", "Data read"],
  ["dataChange", "Data change"],
  ["schemaChange", "Schema change"],
  ["viewChange", "View change"],
  ["repoChange", "Repo change"],
  ["accessChange", "Access change"],
  ["privileged", "Privileged"],
  ["queryFlow", "Query flow"],
  ["other", "Other"],
  [null, "No category"],
]);

const WEEKDAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

export function describeValue(dimension: Dimension, value: string | null): string {
  if (dimension === "category") return CATEGORIES.get(value) ?? String(value);
  if (value === null) return "(none)";
  if (dimension === "dayOfWeek") return WEEKDAYS[Number(value) - 1] ?? value;
  if (dimension === "hourOfDay") return `${value}:00–${value}:59`;
  return value;
}

/** The name in the API's Dimension enum: clientHost is CLIENT_HOST. */
export function enumName(dimension: Dimension): string {
  return dimension.replace(/[A-Z]/g, "_$&").toUpperCase();
}

export function keysOf<Key extends string>(record: Partial<Record<Key, unknown>>): Key[] {
  return Object.keys(record) as Key[];
}
