import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { hasCode } from "./api/client.ts";
import { readStoreFacts } from "./api/store.ts";
import { changeToken, readToken } from "./api/token.ts";
import { queryClient, STORE_KEY } from "./api/use-operation.ts";
import { Chips } from "./controls/chips.tsx";
import { RangePicker } from "./controls/range-picker.tsx";
import logo from "./logo.svg";
import { NothingStored, TokenNeeded } from "./notices.tsx";
import { Activities } from "./panels/activities.tsx";
import { Hours } from "./panels/hours.tsx";
import { Labels } from "./panels/labels.tsx";
import { RecordDrawer } from "./panels/record.tsx";
import { Slowest } from "./panels/slowest.tsx";
import { Timeline } from "./panels/timeline.tsx";
import { Top } from "./panels/top.tsx";
import { Totals } from "./panels/totals.tsx";
import { Violations } from "./panels/violations.tsx";
import { Failure } from "./ui/panel.tsx";
import { PageProvider, usePage } from "./view/page.tsx";

export function App(): ReactNode {
  const { data, error, refetch } = useQuery({
    queryKey: STORE_KEY,
    queryFn: ({ signal }) => readStoreFacts(signal),
    refetchInterval: ({ state }) => state.data === null && !state.error && 3000,
  });

  async function refresh(): Promise<void> {
    await refetch();
    await queryClient.invalidateQueries(
      { predicate: ({ queryKey }) => queryKey[0] !== STORE_KEY[0] },
      { cancelRefetch: false },
    );
  }

  function notice(): ReactNode {
    if (!error)
      return data === null ? <NothingStored /> : <div className="skeleton" role="status" aria-label="Loading" />;
    if (hasCode(error, "UNAUTHENTICATED") || hasCode(error, "FORBIDDEN")) return <TokenNeeded reason={error.message} />;
    return <Failure error={error} onRetry={refetch} />;
  }

  if (error || !data) {
    return (
      <>
        <Masthead />
        <main className="alone">{notice()}</main>
      </>
    );
  }
  return (
    <PageProvider store={data}>
      <Masthead below={<Chips />}>
        <RangePicker />
        <button type="button" className="button" onClick={refresh}>
          Refresh
        </button>
      </Masthead>
      <Panels />
    </PageProvider>
  );
}

function Masthead({ children, below }: { children?: ReactNode; below?: ReactNode }): ReactNode {
  return (
    <header className="masthead">
      <div className="controls">
        <h1>
          <a href="./">
            <img src={logo} alt="" width="22" height="22" /> auditgraph
          </a>
        </h1>
        {children}
        <a className="button explore" href="graphql" target="_blank" rel="noreferrer">
          Explore the API
        </a>
        {readToken() && (
          <button type="button" className="button" onClick={() => changeToken(null)}>
            Forget token
          </button>
        )}
      </div>
      {below}
    </header>
  );
}

function Panels(): ReactNode {
  const { activity } = usePage().view;
  return (
    <main className="panels">
      <Totals />
      <Timeline />
      <Top title="Top identities" dimension="identity" />
      <Top title="Top repos" dimension="repo" />
      <Top title="Top datasets" dimension="dataset" whenEmpty="No dataset was accessed." />
      <Top title="Top applications" dimension="application" />
      <Labels />
      <Violations />
      <Top
        title="Failed connections"
        note="by client host"
        dimension="clientHost"
        kind="failedConnections"
        whenEmpty="No connection failed."
      />
      <Slowest />
      <Hours />
      <Activities />
      {activity && <RecordDrawer key={activity} id={activity} />}
    </main>
  );
}
