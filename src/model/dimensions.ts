// Every dimension that is read from a record. Its dictionary column, filter field, enum value, key field,
// distinct count and column in the SQL views all come from its entry. Add new ones at the end.
import { isIP } from "node:net";
import type { Access } from "./accesses.ts";
import type { Activity } from "./activity.ts";
import type { Violation } from "./blocks.ts";
import { identityKindOf, identityOf, normalIdentity, policyKeyOf, repoKeyOf } from "./entities.ts";
import { errorShapeOf } from "./error-shape.ts";
import { fingerprintOf } from "./fingerprint/fingerprint.ts";

/** Raise it when a rule gives other values than before. A store is then rebuilt when it is next opened. */
export const RULES_VERSION = 1;

type Value = string | null | undefined;

interface Declaration {
  /** Left out: it serves the query layer itself, and is not in the API. */
  description?: string;
  /** The dictionary that it shares with dimensions that change together with it. Left out: one of its own. */
  dictionary?: string;
  /** The members of a record that it is read from. Records that agree in them are read only once. */
  members: readonly string[];
  /** Brings a filter's value to the form that is stored. */
  normalize?(value: string): string;
  /** It needs the statements scope. */
  isRestricted?: true;
}

/** The lists of one dictionary are of equal length, and their values at one position form an entry. */
export type RecordDimension = Declaration &
  ({ isList?: undefined; read(activity: Activity): Value } | { isList: true; read(activity: Activity): Value[] });

const lower = (value: string): string => value.toLowerCase();
const upper = (value: string): string => value.toUpperCase();
const mark = (flag: boolean | undefined): Value => (flag ? "true" : null);

/** The host as PostgreSQL's inet reads it, if it is an address. */
function addressOf(host: Value): Value {
  const address = host?.replace(/^\[(.*)\]$/, "$1").replace(/%.*$|^::ffff:(?=\d+\.)/gi, "") ?? "";
  return isIP(address) ? address : null;
}

const ACCESS_MEMBERS = ["request.datasetsAccessed", "request.fieldsAccessed"];

const user = { dictionary: "user", members: ["identity"] } as const;
const repo = { dictionary: "repo", members: ["repo"] } as const;
const host = { dictionary: "host", members: ["client"] } as const;
const kind = (...members: string[]) => ({ dictionary: "kind", members }) as const;

const access = (name: keyof Access) =>
  ({
    dictionary: "access",
    members: ACCESS_MEMBERS,
    isList: true,
    read: ({ accesses }: Activity) => accesses.map((entry) => entry[name]),
  }) as const;

const violation = (read: (entry: Violation) => Value) =>
  ({
    dictionary: "violation",
    members: ["policyViolations"],
    isList: true,
    read: ({ violations }: Activity) => violations.map(read),
  }) as const;

const DECLARATIONS = {
  identity: {
    ...user,
    description: "Who acted: endUserEmail, else endUser, else repoUser. Email addresses are in lower case.",
    read: ({ loggedIdentity }) => identityOf(loggedIdentity),
    normalize: normalIdentity,
  },
  identityKind: {
    ...user,
    description: "person (the log names an end user) or account (only a repo account).",
    read: ({ loggedIdentity }) => identityKindOf(loggedIdentity),
  },
  group: { ...user, description: "The group that gave access.", read: ({ loggedIdentity }) => loggedIdentity?.group },
  repoUser: {
    ...user,
    description: "The database account used.",
    read: ({ loggedIdentity }) => loggedIdentity?.repoUser,
  },
  dbRole: { ...user, description: "The database role in force.", read: ({ loggedIdentity }) => loggedIdentity?.dbRole },
  // It can name another end customer in every record, so it stays out of the user dictionary and its rollups.
  contextUser: {
    members: ["cyralContext.user"],
    description: "cyralContext.user: claimed by the client, so never taken as the identity.",
    read: ({ cyralContext }) => cyralContext?.user,
  },
  repo: { ...repo, description: "The repo's name as logged.", read: ({ loggedRepo }) => loggedRepo?.name },
  repoId: {
    ...repo,
    description: "The repo's id, which outlasts a renaming.",
    read: ({ loggedRepo }) => loggedRepo?.repoId,
  },
  repoType: {
    ...repo,
    description: "The kind of database, in lower case, such as postgresql.",
    read: ({ loggedRepo }) => loggedRepo?.type,
    normalize: lower,
  },
  sidecar: {
    dictionary: "repo",
    members: ["sidecar"],
    description: "The name of the sidecar that logged it.",
    read: ({ sidecar }) => sidecar?.name,
  },
  service: {
    dictionary: "repo",
    members: ["svc"],
    description: "The sidecar service that logged it, such as pg-wire.",
    read: ({ service }) => service,
  },
  application: {
    members: ["client"],
    description: "The client's application name, such as psql.",
    read: ({ client }) => client?.applicationName,
  },
  clientHost: { ...host, description: "The client's address.", read: ({ client }) => client?.host },
  session: {
    members: ["client"],
    description: "The client's connection id.",
    read: ({ client }) => client?.connectionId,
  },
  statementType: {
    ...kind("request.statementType"),
    description: "The kind of command, in upper case, such as SELECT.",
    read: ({ request }) => request?.statementType,
    normalize: upper,
  },
  category: {
    ...kind("request.statementType", "request.cursorStatementType", "request.baseStatementType"),
    description:
      "dataRead, dataChange, schemaChange, viewChange, repoChange, accessChange, privileged, queryFlow or other.",
    read: ({ request }) => request?.category,
  },
  fingerprint: {
    members: ["request.statement", "repo"],
    description: "The statement's shape, with ? for its values. Needs the statements scope.",
    read: ({ request, loggedRepo }) => request?.statement && fingerprintOf(request.statement, loggedRepo?.type ?? null),
    isRestricted: true,
  },
  activityType: {
    ...kind("activityTypes"),
    description: "One of the activity's types, such as query or authenticationFailure.",
    isList: true,
    read: ({ activityTypes }) => activityTypes,
  },
  userGroup: {
    ...user,
    description: "One of all the groups that the person is in.",
    isList: true,
    read: ({ loggedIdentity }) => loggedIdentity?.userGroups ?? [],
  },
  dataset: { ...access("dataset"), description: "The table or collection of one access." },
  field: { ...access("field"), description: "The labelled column of one access." },
  label: { ...access("label"), description: "The data label of one access, such as EMAIL." },
  tag: { ...access("tag"), description: "The tag of one access." },
  accessType: {
    ...access("accessType"),
    description: "What one access did, in lower case, such as read or update.",
    normalize: lower,
  },
  policy: {
    ...violation(({ policyName }) => policyName),
    description: "The policy's name as one violation logged it.",
  },
  policyId: { ...violation(({ policyId }) => policyId), description: "The policy's id in one violation." },
  severity: {
    ...violation(({ severity }) => severity),
    description: "The severity of one violation: low, medium or high.",
    normalize: lower,
  },
  violationLabel: { ...violation(({ label }) => label), description: "The data label of one violation." },
  violationAccessType: {
    ...violation(({ accessType }) => accessType),
    description: "The access type of one violation, in lower case.",
    normalize: lower,
  },

  repoKey: { ...repo, read: ({ loggedRepo }) => repoKeyOf(loggedRepo) },
  repoHost: { ...repo, read: ({ loggedRepo }) => loggedRepo?.host },
  repoPort: { ...repo, read: ({ loggedRepo }) => loggedRepo?.port?.toString() },
  policyKey: violation(policyKeyOf),
  address: { ...host, read: ({ client }) => addressOf(client?.host) },
  isSensitive: { ...kind("request.isSensitive"), read: ({ request }) => mark(request?.isSensitive) },
  isError: { ...kind("response.isError"), read: ({ response }) => mark(response?.isError) },
  policyViolated: { ...kind("policyViolated", "policyViolations"), read: ({ policyViolated }) => mark(policyViolated) },
  blocked: { ...kind("blockedQuery"), read: ({ blocked }) => mark(blocked) },

  database: {
    members: ["request.database", ...ACCESS_MEMBERS],
    description: "One of the databases that it names: request.database, and the database of each access.",
    isList: true,
    read: ({ request }) =>
      request
        ? [request, ...request.datasetsAccessed, ...request.fieldsAccessed].flatMap(({ database }) => database ?? [])
        : [],
  },
  error: {
    members: ["response.isError", "response.message", "connectionError", "request.error"],
    description:
      "Why it failed, with quoted values and numbers replaced by ?: response.message of an error, else " +
      "connectionError, else request.error. Needs the statements scope.",
    read: ({ response, connectionError, request }) => {
      const message = (response?.isError ? response.message : null) ?? connectionError ?? request?.error;
      return message && errorShapeOf(message);
    },
    normalize: errorShapeOf,
    isRestricted: true,
  },
  contextService: {
    dictionary: "user",
    members: ["cyralContext.serviceName"],
    description: "cyralContext.serviceName: the service that the client says it is.",
    read: ({ cyralContext }) => cyralContext?.serviceName,
  },
  sidecarNode: {
    members: ["sidecar", "autoScalingGroupInstance"],
    description: "sidecar.autoScalingGroupInstance: the sidecar's node that logged it.",
    read: ({ sidecar }) => sidecar?.autoScalingGroupInstance,
  },
} as const satisfies Record<string, RecordDimension>;

type Declarations = typeof DECLARATIONS;
export type RecordDimensionName = keyof Declarations;

/** The dictionaries that hold the dimensions' values. */
export type DimensionDictionary = {
  [Name in RecordDimensionName]: Declarations[Name] extends { dictionary: infer Shared } ? Shared : Name;
}[RecordDimensionName];

export const RECORD_DIMENSIONS: Record<RecordDimensionName, RecordDimension> = DECLARATIONS;

export const dictionaryOf = (name: RecordDimensionName): DimensionDictionary =>
  (RECORD_DIMENSIONS[name].dictionary ?? name) as DimensionDictionary;
