import { type JsonObject, object, objectList } from "./values.ts";

/**
 * What a field holds: one value, a list of texts, any JSON, a map whose keys may have dots, a block of further fields,
 * or a list of such blocks.
 */
export type FieldType = "value" | "texts" | "json" | "map" | Fields | [Fields];

export interface Fields {
  [name: string]: FieldType;
}

const values = (names: string): Fields => Object.fromEntries(names.split(" ").map((name) => [name, "value"]));

/** Every field of a record that is read, under its present and its older names. */
export const RECORD_FIELDS: Fields = {
  ...values("activityId activityID activityTime activityTimeNanos time stream svc autoScalingGroupInstance"),
  ...values("connectionError policyViolated blockedQuery"),
  activityTypes: "texts",
  identity: { ...values("endUser endUserEmail repoUser group ssoGroup dbRole authDB"), userGroups: "texts" },
  cyralContext: { ...values("user userGroup serviceName"), attributes: "json" },
  repo: values("id name type host port"),
  client: values("connectionId connectionID connectionTime connectionTimeNanos host port applicationName"),
  sidecar: values("id name autoScalingGroupInstance"),
  connectionAuthorization: { ...values("authorized reason"), accessConditionEvalResults: "json" },
  networkAccessControl: "json",
  // The entries of PostgreSQL's own log that an activity was made from.
  pgaudit: "json",
  request: {
    ...values("statement statementType preparedStatement preparedStatementType cursorStatement cursorStatementType"),
    ...values("baseStatement baseStatementType rewrittenStatement storedProcedureName isSensitive error"),
    ...values("dremioQueryId defaultSchema database schema informationSchemaAccessed"),
    datasetsAccessed: [values("dataset accessType database")],
    fieldsAccessed: [{ ...values("field accessType label database"), tags: "texts", mask: "json" }],
    statementData: "json",
    filters: "json",
    limit: "json",
    searchPath: "texts",
    userConfigParameters: "map",
    sessionParameters: "map",
  },
  response: values("message isError records rowsAffected bytes bytesAffected executionTime executionTimeNanos"),
  policyViolations: [
    { ...values("label policyName policyId policyID accessType selectedIdentity severity"), reasons: "texts" },
  ],
};

/** The type of a block's field, if it is one that is read. Every key that starts with `mask` counts as `mask`. */
export function typeOf(fields: Fields, key: string): FieldType | undefined {
  const name = key.startsWith("mask") ? "mask" : key;
  return Object.hasOwn(fields, name) ? fields[name] : undefined;
}

/** The fields of a record that are stored and never read, such as `request.hint` or `policyViolations[].rule`. */
export function unknownFields(block: JsonObject, fields = RECORD_FIELDS, path = ""): string[] {
  return Object.entries(block).flatMap(([key, value]) => {
    const type = typeOf(fields, key);
    if (type === undefined) return [path + key];
    if (typeof type === "string") return [];
    if (!Array.isArray(type)) return unknownFields(object(value) ?? {}, type, `${path}${key}.`);
    return objectList(value).flatMap((entry) => unknownFields(entry, type[0], `${path}${key}[].`));
  });
}
