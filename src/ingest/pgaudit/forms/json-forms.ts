import { type JsonObject, object } from "../../../model/values.ts";
import { csvCell } from "../csv-row.ts";
import { type EntryFields, known, type LogEntry } from "../entry.ts";
import { COLUMNS, entryOfColumns } from "./csvlog.ts";

const CLOUDNATIVE_AUDIT_KEYS = [
  "audit_type",
  "statement_id",
  "substatement_id",
  "class",
  "command",
  "object_type",
  "object_name",
  "statement",
  "parameter",
  "rows",
];
const CLOUD_SQL_AUDIT_KEYS = [
  "auditType",
  "statementId",
  "substatementId",
  "auditClass",
  "command",
  "objectType",
  "object",
  "statement",
  "parameter",
  "rows",
];

/** A shipper may have given these another type. */
const TEXT_FIELDS = ["statement", "context", "state_code"] as const;

/** Spares parsing the objects that wrap other logs. */
export function mayHoldEntry(json: string): boolean {
  return json.includes('"error_severity"') || json.includes("PgAuditEntry") || json.includes("%2Fpostgres.log");
}

export function readJsonEntry(value: JsonObject, line: number, text: string): LogEntry | undefined {
  return (
    readJsonlog(value, line, text) ??
    readCloudNativePg(object(value.record) ?? value, line, text) ??
    readCloudSql(value, line, text)
  );
}

const scalar = (value: unknown): string => (typeof value === "string" || typeof value === "number" ? `${value}` : "");

function readJsonlog(value: JsonObject, line: number, text: string): LogEntry | undefined {
  if (typeof value.error_severity !== "string" || value.timestamp === undefined || !value.pid) return undefined;
  const { user, dbname, pid, remote_host, remote_port, session_id, application_name, ...rest } = value;
  const fields = rest as EntryFields;
  fields.timestamp = scalar(fields.timestamp);
  fields.message = scalar(fields.message);
  for (const key of TEXT_FIELDS) if (key in fields) fields[key] = scalar(fields[key]);
  if (fields.txid === 0) fields.txid = undefined;
  // A query id has 64 bits, which parsing has rounded.
  fields.query_id = fields.query_id ? (/"query_id":\s*(-?\d+)/.exec(text)?.[1] ?? fields.query_id) : undefined;
  const origin = {
    pid: scalar(pid),
    sessionId: known(session_id),
    user: known(user),
    database: known(dbname),
    host: known(remote_host),
    port: Number(remote_port) || undefined,
    application: known(application_name),
  };
  return { line, origin, fields, text };
}

/** CloudNativePG writes csvlog's columns by name, with pgAudit's message parsed into `audit`. */
function readCloudNativePg(record: JsonObject, line: number, text: string): LogEntry | undefined {
  if (typeof record.log_time !== "string" || !record.error_severity || !record.process_id) return undefined;
  const cells = COLUMNS.map(([name]) => scalar(record[name]));
  const entry = entryOfColumns(cells, line, text);
  const audit = object(record.audit);
  if (audit) entry.fields.message = auditMessage(audit, CLOUDNATIVE_AUDIT_KEYS);
  return entry;
}

function readCloudSql(value: JsonObject, line: number, text: string): LogEntry | undefined {
  const request = object(object(value.protoPayload)?.request);
  if (!request || !scalar(request["@type"]).endsWith(".PgAuditEntry")) return undefined;
  const message = auditMessage(request, CLOUD_SQL_AUDIT_KEYS);
  const fields: EntryFields = { timestamp: scalar(value.timestamp), error_severity: "LOG", message };
  if (Number(request.chunkCount) > 1) {
    fields.chunk_index = Number(request.chunkIndex);
    fields.chunk_count = Number(request.chunkCount);
  }
  fields.insert_id = value.insertId;
  const origin = {
    pid: scalar(request.databaseSessionId),
    server: googleInstance(value),
    user: known(request.user),
    database: known(request.database),
  };
  return { line, origin, fields, text };
}

/** Cloud SQL and AlloyDB put the server's other messages into a log of their own, in the stderr form. */
export function readGoogleText(value: JsonObject): { server: string | undefined; text: string } | undefined {
  if (typeof value.textPayload !== "string" || !scalar(value.logName).endsWith("%2Fpostgres.log")) return undefined;
  return { server: googleInstance(value), text: value.textPayload };
}

function googleInstance(logEntry: JsonObject): string | undefined {
  const labels = object(object(logEntry.resource)?.labels);
  return known(labels?.database_id ?? labels?.instance_id);
}

/** Writes the message again that a vendor has parsed. The last key is the rows, which may not be logged. */
function auditMessage(audit: JsonObject, keys: string[]): string {
  const cells = keys.map((key) => csvCell(scalar(audit[key])));
  if (cells.at(-1) === "") cells.pop();
  return `AUDIT: ${cells.join(",")}`;
}
