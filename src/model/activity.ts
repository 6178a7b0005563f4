import { type Access, accessesOf } from "./accesses.ts";
import * as blocks from "./blocks.ts";
import { type Request, readRequest } from "./request.ts";
import {
  epochNanos,
  flag,
  type JsonObject,
  object,
  objectList,
  text,
  textList,
  timestamp,
  unquoted,
} from "./values.ts";

/** The typed view of one log record, in normal forms. */
export interface Activity {
  activityId: string | null;
  activityTypes: string[];
  service: string | null;
  stream: string | null;
  loggedIdentity: blocks.LoggedIdentity | null;
  loggedRepo: blocks.LoggedRepo | null;
  cyralContext: blocks.CyralContext | null;
  client: blocks.Client | null;
  sidecar: blocks.Sidecar | null;
  connectionAuthorization: blocks.ConnectionAuthorization | null;
  connectionError: string | null;
  networkAccessControl: unknown;
  request: Request | null;
  accesses: Access[];
  response: blocks.Response | null;
  policyViolated: boolean;
  violations: blocks.Violation[];
  blocked: boolean;
}

export function readTime(record: JsonObject): bigint | null {
  return timestamp(record.activityTime) ?? epochNanos(record.activityTimeNanos) ?? timestamp(record.time);
}

export function readActivityId(record: JsonObject): string | null {
  return text(record.activityId) ?? text(record.activityID);
}

export function readActivity(record: JsonObject): Activity {
  const read = <T>(value: unknown, reader: (block: JsonObject, record: JsonObject) => T): T | null => {
    const block = object(value);
    return block && reader(block, record);
  };
  const violations = objectList(record.policyViolations).map(blocks.readViolation);
  const request = read(record.request, readRequest);
  const olderSidecar = text(record.autoScalingGroupInstance) && {};
  return {
    activityId: readActivityId(record),
    activityTypes: textList(record.activityTypes) ?? [],
    service: text(record.svc),
    stream: text(record.stream),
    loggedIdentity: read(record.identity, blocks.readIdentity),
    loggedRepo: read(record.repo, blocks.readRepo),
    cyralContext: read(record.cyralContext, blocks.readCyralContext),
    client: read(record.client, blocks.readClient),
    sidecar: read(object(record.sidecar) ?? olderSidecar, blocks.readSidecar),
    connectionAuthorization: read(record.connectionAuthorization, blocks.readConnectionAuthorization),
    connectionError: text(record.connectionError),
    networkAccessControl: unquoted(record.networkAccessControl),
    request,
    accesses: accessesOf(request),
    response: read(record.response, blocks.readResponse),
    policyViolated: flag(record.policyViolated) === true || violations.length > 0,
    violations,
    blocked: flag(record.blockedQuery) ?? false,
  };
}
