// The small blocks of a record. Where two keys are read, the second is what older sidecars write.
import { parseGoDuration } from "./time.ts";
import {
  epochNanos,
  flag,
  integer,
  type JsonObject,
  lowerText,
  text,
  textList,
  timestamp,
  unquoted,
} from "./values.ts";

const port = (value: unknown): number | null => integer(value, 2 ** 31 - 1);

export type LoggedIdentity = ReturnType<typeof readIdentity>;
export const readIdentity = (block: JsonObject) => ({
  endUser: text(block.endUser),
  endUserEmail: text(block.endUserEmail),
  repoUser: text(block.repoUser),
  group: text(block.group) ?? text(block.ssoGroup),
  userGroups: textList(block.userGroups) ?? [],
  dbRole: text(block.dbRole),
  authDB: text(block.authDB),
});

export type LoggedRepo = ReturnType<typeof readRepo>;
export const readRepo = (block: JsonObject) => ({
  repoId: text(block.id),
  name: text(block.name),
  type: lowerText(block.type),
  host: text(block.host),
  port: port(block.port),
});

export type CyralContext = ReturnType<typeof readCyralContext>;
export const readCyralContext = (block: JsonObject) => ({
  user: text(block.user),
  userGroup: text(block.userGroup),
  serviceName: text(block.serviceName),
  attributes: unquoted(block.attributes),
});

export type Client = ReturnType<typeof readClient>;
export const readClient = (block: JsonObject) => ({
  connectionId: text(block.connectionId) ?? text(block.connectionID),
  connectionTime: timestamp(block.connectionTime) ?? epochNanos(block.connectionTimeNanos),
  host: text(block.host),
  port: port(block.port),
  applicationName: text(block.applicationName),
});

export type Sidecar = ReturnType<typeof readSidecar>;
export const readSidecar = (block: JsonObject, record: JsonObject) => ({
  sidecarId: text(block.id),
  name: text(block.name),
  autoScalingGroupInstance: text(block.autoScalingGroupInstance) ?? text(record.autoScalingGroupInstance),
});

export type ConnectionAuthorization = ReturnType<typeof readConnectionAuthorization>;
export const readConnectionAuthorization = (block: JsonObject) => ({
  authorized: flag(block.authorized),
  reason: text(block.reason),
  accessConditionEvalResults: unquoted(block.accessConditionEvalResults),
});

export type Response = ReturnType<typeof readResponse>;
export const readResponse = (block: JsonObject) => ({
  message: text(block.message),
  isError: flag(block.isError) ?? false,
  records: integer(block.records) ?? integer(block.rowsAffected),
  bytes: integer(block.bytes) ?? integer(block.bytesAffected),
  executionNanos: integer(block.executionTimeNanos) ?? integer(parseGoDuration(text(block.executionTime) ?? "")),
});

export type Violation = ReturnType<typeof readViolation>;
export const readViolation = (entry: JsonObject) => ({
  policyId: text(entry.policyId) ?? text(entry.policyID),
  policyName: text(entry.policyName),
  severity: lowerText(entry.severity),
  label: text(entry.label),
  accessType: lowerText(entry.accessType),
  selectedIdentity: text(entry.selectedIdentity),
  reasons: textList(entry.reasons) ?? [],
});
