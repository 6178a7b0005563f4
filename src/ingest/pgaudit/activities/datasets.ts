import type { AuditRow } from "../audit-row.ts";
import type { AuditEntry } from "../entry.ts";

export interface LoggedDataset {
  dataset: string;
  accessType: string | undefined;
}

const ACCESS_OF_VERB: Record<string, string> = {
  SELECT: "read",
  INSERT: "create",
  CREATE: "create",
  UPDATE: "update",
  ALTER: "update",
  REFRESH: "update",
  DELETE: "delete",
  DROP: "delete",
};
/** The indexes, constraints and sequences that DDL names beside these stay in the entries. */
const RELATION = /^(?:TABLE|VIEW|MATERIALIZED[ _]VIEW|FOREIGN[ _]TABLE)( COLUMN)?$/;
const LAST_NAME = /\.(?:[^."]+|"(?:[^"]|"")*")$/;

function datasetOf({ auditClass, command, objectType, objectName }: AuditRow): LoggedDataset | undefined {
  if (objectName === "") return undefined;
  if (auditClass === "READ" || auditClass === "WRITE") return { dataset: objectName, accessType: accessOf(command) };
  const relation = RELATION.exec(objectType);
  if (!relation) return undefined;
  if (relation[1]) return { dataset: objectName.replace(LAST_NAME, ""), accessType: "update" };
  return { dataset: objectName, accessType: command === "SELECT INTO" ? "create" : accessOf(command) };
}

const accessOf = (command: string): string | undefined =>
  ACCESS_OF_VERB[command] ?? ACCESS_OF_VERB[command.slice(0, command.indexOf(" "))];

/** Each relation of a statement, once for each way in which it is used. */
export function datasetsOf(audits: AuditEntry[]): LoggedDataset[] {
  const accessTypes = new Map<string, (string | undefined)[]>();
  for (const { audit } of audits) {
    const found = datasetOf(audit);
    if (!found) continue;
    const types = accessTypes.get(found.dataset) ?? [];
    // CREATE TABLE adds its foreign keys with an ALTER TABLE of its own.
    const isPartOfCreation = audit.command === "ALTER TABLE" && types.includes("create");
    if (!types.includes(found.accessType) && !isPartOfCreation) types.push(found.accessType);
    accessTypes.set(found.dataset, types);
  }
  const datasets: LoggedDataset[] = [];
  for (const [dataset, types] of accessTypes) {
    for (const accessType of types) if (accessType || types.length === 1) datasets.push({ dataset, accessType });
  }
  return datasets;
}
