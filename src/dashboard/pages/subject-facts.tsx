import type { ReactNode } from "react";
import type { Span } from "../api/store-facts.ts";
import { useOperation } from "../api/use-operation.ts";
import { Fact, ValueFact } from "../ui/facts.tsx";
import { formatDuration, formatTime } from "../ui/format.ts";
import { Answer } from "../ui/states.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import type { Subject, Value } from "../view/view.ts";

/** What holds for a subject over all time, whatever the range and the filters. */
export function SubjectFacts({ subject: { dimension, name }, span }: { subject: Subject; span: Span }): ReactNode {
  const { timeZone } = useCurrentView().view;
  return (
    <dl>
      {dimension === "identity" && <IdentityFacts name={name} />}
      {dimension === "repo" && <RepoFacts name={name} />}
      {dimension === "dataset" && <DatasetFacts name={name} />}
      {dimension === "session" && <SessionFacts name={name} span={span} />}
      <Fact name="First seen">{formatTime(span.firstSeen, timeZone)}</Fact>
      <Fact name="Last seen">{formatTime(span.lastSeen, timeZone)}</Fact>
    </dl>
  );
}

function Facts<Data>(props: { query: string; name: string; children(subject: Data): ReactNode }): ReactNode {
  const { query, name, children } = props;
  const result = useOperation<{ subject: Data | null }>({ query, variables: { name } });
  return <Answer result={result}>{({ subject }) => subject && children(subject)}</Answer>;
}

function IdentityFacts({ name }: { name: string }): ReactNode {
  const query = "query Identity($name: String!) { subject: identity(name: $name) { kind groups repoUsers } }";
  return (
    <Facts<{ kind: string; groups: string[]; repoUsers: string[] }> query={query} name={name}>
      {({ kind, groups, repoUsers }) => (
        <>
          <Fact name="Kind">{kind}</Fact>
          <Fact name="Groups">{groups.join(", ")}</Fact>
          <ValueFact of="repoUser" values={repoUsers} />
        </>
      )}
    </Facts>
  );
}

function RepoFacts({ name }: { name: string }): ReactNode {
  const query = "query Repo($name: String!) { subject: repo(name: $name) { type host port } }";
  return (
    <Facts<{ type: Value; host: Value; port: number | null }> query={query} name={name}>
      {({ type, host, port }) => (
        <>
          <ValueFact of="repoType" values={[type]} />
          <Fact name="Host">{host && [host, port].filter(Boolean).join(":")}</Fact>
        </>
      )}
    </Facts>
  );
}

function DatasetFacts({ name }: { name: string }): ReactNode {
  const query = `query Dataset($name: String!) {
  subject: breakdown(filter: { dataset: { eq: $name } }, by: [LABEL]) { name }
}`;
  return (
    <Facts<{ name: string }[]> query={query} name={name}>
      {(labels) => <ValueFact of="label" values={labels.map((label) => label.name)} />}
    </Facts>
  );
}

interface SessionDetails {
  identity: { name: string } | null;
  repo: { name: Value } | null;
  client: { host: Value; applicationName: Value } | null;
  closedAt: Value;
}

function SessionFacts({ name, span }: { name: string; span: Span }): ReactNode {
  const query = `query Session($name: String!) {
  subject: session(connectionId: $name) { identity { name } repo { name } client { host applicationName } closedAt }
}`;
  return (
    <Facts<SessionDetails> query={query} name={name}>
      {({ identity, repo, client, closedAt }) => (
        <>
          <ValueFact of="identity" values={[identity?.name]} />
          <ValueFact of="repo" values={[repo?.name]} />
          <ValueFact of="application" values={[client?.applicationName]} />
          <ValueFact of="clientHost" values={[client?.host]} />
          <Fact name="Lasted">
            {formatDuration(span.lastSeen - span.firstSeen)}
            {!closedAt && <span className="note">no closing was logged</span>}
          </Fact>
        </>
      )}
    </Facts>
  );
}
