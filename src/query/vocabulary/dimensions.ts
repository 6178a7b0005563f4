import { normalIdentity } from "../../model/entities.ts";
import { columnsOf, type DictionaryName } from "../../store/packing/dictionaries.ts";
import { type Rules, requireStatementsScope } from "./rules.ts";

/** Its filter field, enum value, key field and distinct count all come from this. */
export interface Dimension {
  /** Left out: it serves the query layer itself, and is not in the API. */
  description?: string;
  /** The dictionary that has a column of the dimension's name. "clock" is worked out from the time. */
  source: DictionaryName | "clock";
  /** An activity can have several values: one for each entry of the dictionary. */
  isList?: true;
  normalize?(value: string): string;
  /** It needs the statements scope. */
  isRestricted?: true;
}

const lower = (value: string): string => value.toLowerCase();
const upper = (value: string): string => value.toUpperCase();
const access = { source: "access", isList: true } as const;
const violation = { source: "violation", isList: true } as const;

const DECLARATIONS = {
  identity: {
    source: "user",
    normalize: normalIdentity,
    description: "Who acted: endUserEmail, else endUser, else repoUser. Email addresses are in lower case.",
  },
  identityKind: { source: "user", description: "person (the log names an end user) or account (only a repo account)." },
  group: { source: "user", description: "The group that gave access." },
  repoUser: { source: "user", description: "The database account used." },
  dbRole: { source: "user", description: "The database role in force." },
  contextUser: {
    source: "user",
    description: "cyralContext.user: claimed by the client, so never taken as the identity.",
  },
  repo: { source: "repo", description: "The repo's name as logged." },
  repoId: { source: "repo", description: "The repo's id, which outlasts a renaming." },
  repoType: {
    source: "repo",
    normalize: lower,
    description: "The kind of database, in lower case, such as postgresql.",
  },
  sidecar: { source: "repo", description: "The name of the sidecar that logged it." },
  service: { source: "repo", description: "The sidecar service that logged it, such as pg-wire." },
  application: { source: "application", description: "The client's application name, such as psql." },
  clientHost: { source: "host", description: "The client's address." },
  session: { source: "session", description: "The client's connection id." },
  statementType: {
    source: "kind",
    normalize: upper,
    description: "The kind of command, in upper case, such as SELECT.",
  },
  category: {
    source: "kind",
    description:
      "dataRead, dataChange, schemaChange, viewChange, repoChange, accessChange, privileged, queryFlow or other.",
  },
  fingerprint: {
    source: "fingerprint",
    isRestricted: true,
    description: "The statement with its literal values replaced by ?. Needs the statements scope.",
  },
  activityType: {
    source: "kind",
    isList: true,
    description: "One of the activity's types, such as query or authenticationFailure.",
  },
  userGroup: { source: "user", isList: true, description: "One of all the groups that the person is in." },
  dataset: { ...access, description: "The table or collection of one access." },
  field: { ...access, description: "The labelled column of one access." },
  label: { ...access, description: "The data label of one access, such as EMAIL." },
  tag: { ...access, description: "The tag of one access." },
  accessType: {
    ...access,
    normalize: lower,
    description: "What one access did, in lower case, such as read or update.",
  },
  policy: { ...violation, description: "The policy's name as one violation logged it." },
  policyId: { ...violation, description: "The policy's id in one violation." },
  severity: { ...violation, normalize: lower, description: "The severity of one violation: low, medium or high." },
  violationLabel: { ...violation, description: "The data label of one violation." },
  violationAccessType: {
    ...violation,
    normalize: lower,
    description: "The access type of one violation, in lower case.",
  },
  hourOfDay: { source: "clock", description: '"00" to "23", in the time zone given. Not for `distinct`.' },
  dayOfWeek: { source: "clock", description: '"1" (Monday) to "7", in the time zone given. Not for `distinct`.' },

  repoKey: { source: "repo" },
  repoHost: { source: "repo" },
  repoPort: { source: "repo" },
  policyKey: violation,
  address: { source: "host" },
  client: { source: "client" },
  connectedAt: { source: "client" },
  isSensitive: { source: "kind" },
  isError: { source: "kind" },
  policyViolated: { source: "kind" },
  blocked: { source: "kind" },
} satisfies Record<string, Dimension>;

export type DimensionName = keyof typeof DECLARATIONS;
export const DIMENSIONS: Record<DimensionName, Dimension> = DECLARATIONS;
export const PUBLIC_DIMENSIONS = (Object.keys(DIMENSIONS) as DimensionName[]).filter(
  (name) => DIMENSIONS[name].description,
);

/** The smallest dictionary that holds these dimensions, which have one source. */
export function dictionaryFor(names: DimensionName[]): DictionaryName {
  if (names.every((name) => columnsOf("label").includes(name))) return "label";
  return DIMENSIONS[names[0] as DimensionName].source as DictionaryName;
}

export function checkDimension(rules: Rules, name: DimensionName): void {
  if (DIMENSIONS[name].isRestricted) requireStatementsScope(rules, `The dimension ${name}`);
}
