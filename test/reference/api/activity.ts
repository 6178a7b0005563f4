import { type Entry, readLists } from "./lists.ts";
import { normal } from "./normal-forms.ts";
import { category, fingerprint } from "./statements.ts";
import { readGoDuration, readTime } from "./time.ts";
import { block, integer, type Json, number, text } from "./values.ts";

export type Activity = ReturnType<typeof readActivity>;

/** Of records that are the same activity, the first stays. */
export function readActivities(records: Json[]): Activity[] {
  const activities = new Map<string, Activity>();
  for (const activity of records.map(readActivity)) {
    const key = JSON.stringify([activity.activityId, String(activity.time), activity.values.session]);
    if (!activities.has(key)) activities.set(key, activity);
  }
  return [...activities.values()];
}

function readActivity(record: Json) {
  const [request, response, client] = [block(record.request), block(record.response), block(record.client)];
  const lists = readLists(record);
  return {
    record,
    activityId: text(record.activityId) ?? text(record.activityID),
    time: (readTime(record.activityTime) ?? integer(record.activityTimeNanos) ?? readTime(record.time)) as bigint,
    connectionTime: readTime(client.connectionTime),
    values: readValues(record),
    lists,
    flags: {
      isSensitive: request.isSensitive === true,
      isError: response.isError === true,
      policyViolated: record.policyViolated === true || lists.violations.length > 0,
      blocked: record.blockedQuery === true,
    },
    records: number(response.records) ?? number(response.rowsAffected),
    bytes: number(response.bytes) ?? number(response.bytesAffected),
    executionNanos: number(response.executionTimeNanos) ?? readGoDuration(response.executionTime),
  };
}

function readValues(record: Json): Entry {
  const [identity, repo] = [block(record.identity), block(record.repo)];
  const [client, request] = [block(record.client), block(record.request)];
  const person = text(identity.endUserEmail) ?? text(identity.endUser);
  const repoUser = text(identity.repoUser);
  const statement = text(request.statement);
  const statementType = text(request.statementType);
  const typeThatCounts = text(request.cursorStatementType) ?? text(request.baseStatementType) ?? statementType;
  const { isError, message } = block(record.response);
  const error = (isError === true ? text(message) : null) ?? text(record.connectionError) ?? text(request.error);
  return {
    identity: normal("identity", person ?? repoUser),
    identityKind: person ? "person" : repoUser && "account",
    group: text(identity.group) ?? text(identity.ssoGroup),
    repoUser,
    dbRole: text(identity.dbRole),
    contextUser: text(block(record.cyralContext).user),
    contextService: text(block(record.cyralContext).serviceName),
    repo: text(repo.name),
    repoId: text(repo.id),
    repoType: normal("repoType", text(repo.type)),
    sidecar: text(block(record.sidecar).name),
    sidecarNode: text(block(record.sidecar).autoScalingGroupInstance) ?? text(record.autoScalingGroupInstance),
    service: text(record.svc),
    application: text(client.applicationName),
    clientHost: text(client.host),
    session: text(client.connectionId) ?? text(client.connectionID),
    statement,
    statementType: normal("statementType", statementType),
    category: typeThatCounts && category(typeThatCounts.toUpperCase()),
    fingerprint: statement && fingerprint(statement),
    error: normal("error", error),
  };
}
