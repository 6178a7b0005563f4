import type { ReactNode } from "react";
import { Fact, ValueFact, Values } from "../ui/facts.tsx";
import { formatAmount, formatDuration, formatTime, indentJson } from "../ui/format.ts";
import { ViewLink } from "../ui/link.tsx";
import { NeedsStatements } from "../ui/states.tsx";
import { ValueMenu } from "../ui/value-menu.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { openPage, type Value } from "../view/view.ts";

export const RECORD_QUERY = `query Record($id: ID!, $withStatements: Boolean!) {
  node(id: $id) {
    ... on Activity {
      time
      activityId
      activityTypes
      identity { name }
      loggedIdentity { group repoUser }
      loggedRepo { name }
      client { host applicationName connectionId }
      cyralContext { user serviceName }
      sidecar { name autoScalingGroupInstance }
      connectionError @include(if: $withStatements)
      request {
        category
        statementType
        database
        statement @include(if: $withStatements)
        fingerprint @include(if: $withStatements)
        error @include(if: $withStatements)
        datasetsAccessed { dataset accessType }
        fieldsAccessed { field label accessType }
      }
      response {
        records
        bytes
        executionTimeMs
        isError
        message @include(if: $withStatements)
      }
      blocked
      violations { id policyName severity reasons }
      raw @include(if: $withStatements)
    }
  }
}`;

export interface FullActivity {
  time: string;
  activityId: Value;
  activityTypes: string[];
  identity: { name: string } | null;
  loggedIdentity: { group: Value; repoUser: Value } | null;
  loggedRepo: { name: Value } | null;
  client: { host: Value; applicationName: Value; connectionId: Value } | null;
  cyralContext: { user: Value; serviceName: Value } | null;
  sidecar: { name: Value; autoScalingGroupInstance: Value } | null;
  connectionError?: Value;
  request: {
    category: Value;
    statementType: Value;
    database: Value;
    statement?: Value;
    fingerprint?: Value;
    error?: Value;
    datasetsAccessed: { dataset: Value; accessType: Value }[];
    fieldsAccessed: { field: Value; label: Value; accessType: Value }[];
  } | null;
  response: {
    records: number | null;
    bytes: number | null;
    executionTimeMs: number | null;
    isError: boolean;
    message?: Value;
  } | null;
  blocked: boolean;
  violations: { id: string; policyName: Value; severity: Value; reasons: string[] }[];
  raw?: string;
}

export function RecordDetails({ activity }: { activity: FullActivity }): ReactNode {
  const { view } = useCurrentView();
  const { request, response, client, loggedIdentity, cyralContext, sidecar, violations, raw } = activity;
  const session = client?.connectionId;
  return (
    <>
      <dl>
        <Fact name="Time">
          {formatTime(activity.time, view.timeZone)} <span className="note">{view.timeZone}</span>
        </Fact>
        <ValueFact of="activityType" values={activity.activityTypes} />
        <ValueFact of="identity" values={[activity.identity?.name]} />
        <ValueFact of="group" values={[loggedIdentity?.group]} />
        <ValueFact of="repoUser" values={[loggedIdentity?.repoUser]} />
        <ValueFact of="contextUser" values={[cyralContext?.user]} />
        <ValueFact of="contextService" values={[cyralContext?.serviceName]} />
        <ValueFact of="repo" values={[activity.loggedRepo?.name]} />
        <ValueFact of="database" values={[request?.database]} />
        <ValueFact of="application" values={[client?.applicationName]} />
        <ValueFact of="clientHost" values={[client?.host]} />
        {session && (
          <Fact name="Session">
            <Values of="session" values={[session]} />
            <ViewLink to={openPage(view, { dimension: "session", name: session })}>Read from the start →</ViewLink>
          </Fact>
        )}
        <ValueFact of="sidecar" values={[sidecar?.name]} />
        <ValueFact of="sidecarNode" values={[sidecar?.autoScalingGroupInstance]} />
        <ValueFact of="category" values={[request?.category]} />
        <ValueFact of="statementType" values={[request?.statementType]} />
        <Accesses request={request} />
        <Fact name="Result">{describeResult(activity)}</Fact>
        <Fact name="Error">
          {(response?.isError && response.message) || activity.connectionError || request?.error}
        </Fact>
        {violations.map(({ id, policyName, severity, reasons }) => (
          <Fact key={id} name="Violation">
            <Values of="policy" values={[policyName]} />
            <Values of="severity" values={[severity]} />
            <p className="note">{reasons.join("\n")}</p>
          </Fact>
        ))}
        <Fact name="Activity id">{activity.activityId}</Fact>
      </dl>
      {request?.statement && (
        <>
          <h3>
            Statement
            {request.fingerprint && (
              <ValueMenu className="action" dimension="fingerprint" value={request.fingerprint}>
                Others of this shape
              </ValueMenu>
            )}
          </h3>
          <pre>{request.statement}</pre>
        </>
      )}
      <h3>Full record</h3>
      {raw ? <pre>{indentJson(raw)}</pre> : <NeedsStatements />}
    </>
  );
}

function Accesses({ request }: Pick<FullActivity, "request">): ReactNode {
  const accesses: { accessType: Value; dataset?: Value; field?: Value; label?: Value }[] = [
    ...(request?.datasetsAccessed ?? []),
    ...(request?.fieldsAccessed ?? []),
  ];
  const distinct = new Map(accesses.map((access) => [JSON.stringify(access), access]));
  return (
    <Fact name="Accessed">
      {distinct.size > 0 &&
        [...distinct].map(([key, { accessType, dataset, field, label }]) => (
          <div key={key} className="access">
            <Values of="accessType" values={[accessType]} />
            <Values of="dataset" values={[dataset]} />
            <Values of="field" values={[field]} />
            <Values of="label" values={[label]} />
          </div>
        ))}
    </Fact>
  );
}

function describeResult({ response, blocked }: FullActivity): string {
  return [
    blocked && "Blocked",
    response?.isError && "Error",
    response?.records != null && formatAmount(response.records, "row"),
    response?.bytes != null && formatAmount(response.bytes, "byte"),
    response?.executionTimeMs != null && formatDuration(response.executionTimeMs),
  ]
    .filter(Boolean)
    .join(" · ");
}
