/** What the page can be narrowed by. Each name is also a field of ActivityFilter and of SliceKey. */
export const DIMENSIONS = {
  identity: "Identity",
  group: "Group",
  repo: "Repo",
  dataset: "Dataset",
  label: "Label",
  accessType: "Access type",
  application: "Application",
  clientHost: "Client host",
  session: "Session",
  category: "Category",
  statementType: "Statement type",
  fingerprint: "Statement",
  policy: "Policy",
  severity: "Severity",
  dayOfWeek: "Weekday",
  hourOfDay: "Hour",
};
export type Dimension = keyof typeof DIMENSIONS;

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
