import type { Caller } from "./connection.ts";
import type { Repo } from "./estate.ts";
import { customerContext, traceComment, withLists } from "./habits.ts";
import type { Random } from "./random.ts";
import type { Template } from "./statements.ts";

const ROW_LIMIT = 10;

/** The fields that one run of a statement adds to its record. */
export function runQuery(random: Random, template: Template, caller: Caller, isHuman: boolean): object {
  const isError = random.chance(isHuman ? 0.06 : 0.004);
  const records = isError ? 0 : Math.round(random.logNormal(template.medianRecords, 0.8));
  const nanos = Math.round(random.logNormal(4e5 + records * 3e3, 1.1));
  const isViolation = template.fields.length > 0 && !isError && random.chance(isHuman ? 0.2 : 0.01);
  const isBlocked = isViolation && random.chance(0.15);
  const isMasked = isViolation && !isBlocked && template.statementType === "SELECT" && random.chance(0.2);
  return {
    cyralContext: caller.habits?.customers ? customerContext(random, caller.applicationName) : undefined,
    request: request(random, template, caller, isHuman, isMasked),
    response: {
      message: isError ? errorMessage(random, caller) : "Ok",
      isError,
      records,
      bytes: records * random.between(40, 400),
      executionTime: goDuration(nanos),
      executionTimeNanos: nanos,
    },
    policyViolated: isViolation,
    policyViolations: isViolation ? violations(template, caller.identity?.group, records) : undefined,
    blockedQuery: isBlocked || undefined,
  };
}

function errorMessage(random: Random, { habits }: Caller): string {
  const conflict = habits?.details ? `duplicate key: (id)=(${random.below(1e7)}) already exists` : "deadlock detected";
  return random.pick(["permission denied", "syntax error", conflict]);
}

function request(random: Random, template: Template, caller: Caller, isHuman: boolean, isMasked: boolean): object {
  const { access: accessType, fields, filterColumn } = template;
  const { repo, habits = {} } = caller;
  let parameter = 0;
  let value: string | undefined;
  const text = habits.lists ? withLists(random, template.text) : template.text;
  const comment = habits.comments ? traceComment(random, repo) : "";
  const statement =
    text.replace(/\?/g, () => {
      value = template.isBound ? `$${++parameter}` : String(random.below(1e7));
      return value;
    }) + comment;
  const logsFilters = habits.details || (isHuman && fields.length > 0);
  const isTagged = repo.type === "snowflake"; // behind a newer sidecar, which logs tags and the database
  const database = isTagged ? repo.area : undefined;
  return {
    statement,
    statementType: template.statementType,
    rewrittenStatement: isMasked ? `SELECT mask_columns(result) FROM (${statement}) AS result` : undefined,
    isSensitive: fields.length > 0,
    datasetsAccessed: template.datasets?.map((dataset) => ({ dataset, accessType, database })),
    fieldsAccessed:
      fields[0] &&
      fields.map(({ name, labelled: { label } }) => ({
        field: name,
        label: isTagged ? undefined : label,
        tags: isTagged ? [label] : undefined,
        accessType,
        database,
        maskFunction: isMasked ? "null_mask" : undefined,
      })),
    filters: logsFilters && filterColumn && value ? [{ field: filterColumn, op: "=", value }] : undefined,
    ...repoDetails(random, repo, isHuman),
    ...template.details,
  };
}

function repoDetails(random: Random, { type, area }: Repo, isHuman: boolean): object | undefined {
  switch (type) {
    case "postgresql":
      return {
        searchPath: ["public", area],
        sessionParameters: { database_name: area },
        userConfigParameters: isHuman && random.chance(0.02) ? { "app.ticket": `OPS-${random.below(1e4)}` } : undefined,
      };
    case "mysql":
      return isHuman ? { schema: area, informationSchemaAccessed: false } : undefined;
    case "mongodb":
      return { database: area };
    case "dremio":
      return { dremioQueryId: random.below(2 ** 32).toString(16), defaultSchema: area };
    default:
      return undefined;
  }
}

function violations(template: Template, group: string | undefined, records: number): object[] {
  const columns = [...new Set(template.fields.map((field) => field.labelled))].slice(0, 3);
  const isOverLimit = records > ROW_LIMIT;
  const reason = isOverLimit ? `${records} records accessed exceeding limit of ${ROW_LIMIT}` : "access is not allowed";
  return columns.map(({ label, rowLimitPolicy, accessPolicy }) => {
    const policy = isOverLimit ? rowLimitPolicy : accessPolicy;
    return {
      label,
      policyName: policy.name,
      policyId: policy.id,
      accessType: template.access,
      selectedIdentity: group ? `group:${group}` : "default",
      reasons: [`Policy ${policy.name} violated: ${reason}`],
      severity: policy.severity,
    };
  });
}

function goDuration(nanos: number): string {
  if (nanos < 1e6) return `${nanos / 1e3}µs`;
  return nanos < 1e9 ? `${nanos / 1e6}ms` : `${nanos / 1e9}s`;
}
