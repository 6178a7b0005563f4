// An activity's JSON, in Cyral's shape, and the way back from it. The entries stand in the member `pgaudit`.
import { readActivity, readTime } from "../../../model/activity.ts";
import { object, objectList, text } from "../../../model/values.ts";
import { formatAuditRow, parseAuditRow } from "../audit-row.ts";
import type { AuditEntry, EntryFields } from "../entry.ts";
import { formatTime } from "../log-time.ts";
import { datasetsOf } from "./datasets.ts";
import { type Draft, type Process, statementOf } from "./draft.ts";
import { isRefusal, kindOf } from "./events.ts";
import { statementTypeOf } from "./statement-type.ts";

/** In an entry, these stand for `request.statement` and for the first entry's parameters, which it would repeat. */
const SAME_STATEMENT = "<request.statement>";
const SAME_PARAMETERS = "<parameters of the first entry>";

function activityTypesOf(event: EntryFields | undefined): string[] {
  const kind = event && kindOf(event);
  if (kind === "login") return ["newConnection"];
  if (kind === "logout") return ["closedConnection"];
  if (kind === "failedLogin") return ["authenticationFailure"];
  return event && isRefusal(event) ? ["query", "authorizationFailure"] : ["query"];
}

function entriesOf({ audits, event }: Draft, statement: string | undefined): EntryFields[] {
  const parameters = audits[0]?.audit.parameters ?? "";
  const entries = audits.map(({ fields, audit }, index) => {
    const repeats = index > 0 && audit.parameters === parameters && parameters.length > SAME_PARAMETERS.length;
    const message = formatAuditRow(
      audit,
      audit.statement === statement ? SAME_STATEMENT : audit.statement,
      repeats ? SAME_PARAMETERS : audit.parameters,
    );
    return { ...fields, message };
  });
  if (event) entries.push(statement && event.statement === statement ? { ...event, statement: SAME_STATEMENT } : event);
  return entries;
}

/** Every entry of a statement repeats its rows, so they are not added up. */
function rowsOf(audits: AuditEntry[]): number | undefined {
  let most: number | undefined;
  for (const { audit } of audits) if (Number(audit.rows || Number.NaN) >= (most ?? 0)) most = Number(audit.rows);
  return most;
}

export function writeRecord(draft: Draft, activityId: string): string {
  const { connection, audits, event } = draft;
  const activityTypes = activityTypesOf(event);
  const isQuery = activityTypes[0] === "query";
  const statement = statementOf(draft);
  const datasets = datasetsOf(audits);
  const first = audits[0]?.audit;
  return JSON.stringify({
    activityId,
    activityTime: formatTime(draft.time),
    activityTypes,
    identity: connection.user === undefined ? undefined : { repoUser: connection.user },
    repo: { name: draft.repo ?? connection.database, type: "postgresql" },
    client: {
      connectionId: connection.id,
      connectionTime: connection.time,
      host: connection.host,
      port: connection.port,
      applicationName: connection.application,
    },
    request: {
      statement,
      statementType: statementTypeOf(audits, statement),
      storedProcedureName: first?.auditClass === "FUNCTION" ? first.objectName || undefined : undefined,
      datasetsAccessed: datasets.length > 0 ? datasets : undefined,
      database: connection.database,
    },
    response: isQuery ? { message: event?.message, isError: event !== undefined, records: rowsOf(audits) } : undefined,
    connectionError: activityTypes[0] === "authenticationFailure" ? event?.message : undefined,
    svc: "pgaudit",
    pgaudit: entriesOf(draft, statement),
  });
}

/** The draft that a stored record was written from. */
export function readRecord(json: string, { idPrefix, repo }: Process): Draft | undefined {
  const record = object(JSON.parse(json)) ?? {};
  const { client, loggedIdentity } = readActivity(record);
  const time = readTime(record);
  // The typed view would replace what PostgreSQL's text cannot hold.
  const { statement, database } = object(record.request) ?? {};
  const restore = (value: string): string => (value === SAME_STATEMENT ? String(statement) : value);
  const audits: AuditEntry[] = [];
  let event: EntryFields | undefined;
  for (const fields of objectList(record.pgaudit) as EntryFields[]) {
    if (typeof fields.message !== "string" || typeof fields.timestamp !== "string") return undefined;
    const audit = kindOf(fields) === "audit" ? parseAuditRow(fields.message) : undefined;
    if (audit) {
      audit.statement = restore(audit.statement);
      if (audit.parameters === SAME_PARAMETERS && audits[0]) audit.parameters = audits[0].audit.parameters;
      audits.push({ fields, audit });
    } else event = fields.statement ? { ...fields, statement: restore(fields.statement) } : fields;
  }
  if (!client?.connectionId || time === null || (!event && audits.length === 0)) return undefined;
  const connection = {
    id: client.connectionId,
    time: text(object(record.client)?.connectionTime) ?? undefined,
    user: loggedIdentity?.repoUser ?? undefined,
    database: text(database) ?? undefined,
    host: client.host ?? undefined,
    port: client.port ?? undefined,
    application: client.applicationName ?? undefined,
  };
  return { idPrefix, repo, connection, time: Number(time / 1000n), audits, event };
}
