import type { ReactNode } from "react";
import { graphiqlUrl } from "../api/client.ts";
import { useOperation } from "../api/use-operation.ts";
import { formatCount, formatDuration, formatTime, indentJson } from "../ui/format.ts";
import { NarrowLink } from "../ui/link.tsx";
import { Empty, Failure, NeedsStatements } from "../ui/panel.tsx";
import { Severity } from "../ui/severity.tsx";
import { navigate, usePage } from "../view/page.tsx";
import type { Values } from "../view/view.ts";
import { DIMENSIONS, describeValue, keysOf } from "../view/vocabulary.ts";

const QUERY = `query Record($id: ID!, $withStatements: Boolean!) {
  node(id: $id) {
    ... on Activity {
      time
      activityTypes
      identity { name }
      loggedIdentity { group }
      loggedRepo { name }
      client { host applicationName connectionId }
      request {
        category
        statement @include(if: $withStatements)
        datasetsAccessed { dataset accessType }
        fieldsAccessed { field label accessType }
      }
      response { records bytes executionTimeMs isError }
      blocked
      violations { id policyName severity reasons }
      raw @include(if: $withStatements)
    }
  }
}`;

type Text = string | null;

interface Activity {
  time: string;
  activityTypes: string[];
  identity: { name: string } | null;
  loggedIdentity: { group: Text } | null;
  loggedRepo: { name: Text } | null;
  client: { host: Text; applicationName: Text; connectionId: Text } | null;
  request: {
    category: Text;
    statement?: Text;
    datasetsAccessed: { dataset: Text; accessType: Text }[];
    fieldsAccessed: { field: Text; label: Text; accessType: Text }[];
  } | null;
  response: { records: number | null; bytes: number | null; executionTimeMs: number | null; isError: boolean } | null;
  blocked: boolean;
  violations: { id: string; policyName: Text; severity: Text; reasons: string[] }[];
  raw?: string;
}

/** One activity in full, in a drawer. */
export function RecordDrawer({ id }: { id: string }): ReactNode {
  const { view, store } = usePage();
  const operation = { query: QUERY, variables: { id, withStatements: store.canReadStatements } };
  const { data, error, refetch } = useOperation<{ node: Activity | null }>(operation);

  function body(): ReactNode {
    if (error) return <Failure error={error} onRetry={refetch} />;
    if (!data) return <div className="skeleton" role="status" aria-label="Loading" />;
    // The id in a URL may be that of something other than an activity.
    return data.node?.time ? <Details activity={data.node} /> : <Empty>There is no such activity.</Empty>;
  }

  return (
    <dialog
      className="drawer"
      aria-label="Activity"
      closedby="any"
      ref={showModal}
      onClose={() => navigate({ ...view, activity: undefined })}
    >
      <form method="dialog">
        <h2>Activity</h2>
        <a className="action" href={graphiqlUrl(operation)} target="_blank" rel="noreferrer">
          Open in GraphiQL <span aria-hidden="true">↗</span>
        </a>
        <button type="submit" className="button">
          Close
        </button>
      </form>
      {body()}
    </dialog>
  );
}

function showModal(dialog: HTMLDialogElement | null): void {
  dialog?.showModal();
}

function Details({ activity }: { activity: Activity }): ReactNode {
  const { request, client, violations, raw } = activity;
  const facts: Values = {
    identity: activity.identity?.name,
    group: activity.loggedIdentity?.group,
    repo: activity.loggedRepo?.name,
    application: client?.applicationName,
    clientHost: client?.host,
    session: client?.connectionId,
    category: request?.category,
  };
  const accesses = [
    ...(request?.datasetsAccessed ?? []).map(({ accessType, dataset }) => [accessType, dataset]),
    ...(request?.fieldsAccessed ?? []).map(({ accessType, field, label }) => [
      accessType,
      field,
      label && `(${label})`,
    ]),
  ].map((words) => words.filter(Boolean).join(" "));

  return (
    <>
      <dl>
        <Fact name="Time">{formatTime(activity.time)}</Fact>
        <Fact name="Types">{activity.activityTypes.join(", ")}</Fact>
        {keysOf(facts).map((dimension) => {
          const value = facts[dimension];
          return (
            <Fact key={dimension} name={DIMENSIONS[dimension]}>
              {value && (
                <NarrowLink by={{ values: { [dimension]: value } }}>{describeValue(dimension, value)}</NarrowLink>
              )}
            </Fact>
          );
        })}
        <Fact name="Accessed">{accesses.join("\n")}</Fact>
        <Fact name="Result">{describeResult(activity)}</Fact>
        {violations.map(({ id, policyName, severity, reasons }) => (
          <Fact key={id} name="Violation">
            <bdi>{policyName}</bdi> {severity && <Severity level={severity} />}
            <p className="note">{reasons.join("\n")}</p>
          </Fact>
        ))}
      </dl>
      {request?.statement && (
        <>
          <h3>Statement</h3>
          <pre>{request.statement}</pre>
        </>
      )}
      <h3>Full record</h3>
      {raw ? <pre>{indentJson(raw)}</pre> : <NeedsStatements />}
    </>
  );
}

function describeResult({ response, blocked }: Activity): string {
  const amount = (count: number | null | undefined, unit: string) =>
    count != null && `${formatCount(count)} ${unit}${count === 1 ? "" : "s"}`;
  return [
    blocked && "Blocked",
    response?.isError && "Error",
    amount(response?.records, "record"),
    amount(response?.bytes, "byte"),
    response?.executionTimeMs != null && formatDuration(response.executionTimeMs),
  ]
    .filter(Boolean)
    .join(" · ");
}

function Fact({ name, children }: { name: string; children: ReactNode }): ReactNode {
  if (!children) return null;
  return (
    <>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </>
  );
}
