import { csvCell, parseCsvRow } from "./csv-row.ts";

/** pgAudit's message. The parameters and the rows are missing when its end was cut off. */
export interface AuditRow {
  auditType: string;
  statementId: number;
  substatementId: number;
  auditClass: string;
  command: string;
  objectType: string;
  objectName: string;
  statement: string;
  parameters: string | undefined;
  /** Logged only with `pgaudit.log_rows`. */
  rows: string | undefined;
}

const PREFIX = "AUDIT: ";
const DIGITS = /^\d+$/;

export function isAuditMessage(message: string): boolean {
  return message.startsWith("AUDIT: SESSION,") || message.startsWith("AUDIT: OBJECT,");
}

export function parseAuditRow(message: string): AuditRow | undefined {
  const { cells, state } = parseCsvRow(message, PREFIX.length);
  const [auditType = "", id = "", subId = "", auditClass = "", command = "", objectType = "", objectName = ""] = cells;
  const [statement, parameters, rows] = [cells[7], cells[8], cells[9]];
  if (state === "broken" || statement === undefined || cells.length > 10) return undefined;
  if (!DIGITS.test(id) || !DIGITS.test(subId)) return undefined;
  return {
    auditType,
    statementId: Number(id),
    substatementId: Number(subId),
    auditClass,
    command,
    objectType,
    objectName,
    statement,
    parameters,
    rows,
  };
}

/** The message up to the statement: it tells the entries of one statement apart. */
export function auditHead(row: AuditRow): string {
  const what = `${row.auditClass},${csvCell(row.command)},${csvCell(row.objectType)},${csvCell(row.objectName)}`;
  return `${PREFIX}${row.auditType},${row.statementId},${row.substatementId},${what}`;
}

/** The message as pgAudit writes it. */
export function formatAuditRow(row: AuditRow, statement = row.statement, parameters = row.parameters): string {
  const message = `${auditHead(row)},${csvCell(statement)}`;
  if (parameters === undefined) return message;
  return `${message},${csvCell(parameters)}${row.rows === undefined ? "" : `,${csvCell(row.rows)}`}`;
}

/** Whether it is a statement, and not pgAudit's note that it left one out. Cloud SQL uses square brackets. */
export function isLogged(statement: string): boolean {
  return !/^(?:[<[](?:not|previously) logged[>\]])?$/.test(statement);
}
