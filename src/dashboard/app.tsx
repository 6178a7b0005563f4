import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { RecordDrawer } from "./activities/drawer.tsx";
import { SkipToActivities } from "./activities/list.tsx";
import { hasCode } from "./api/client.ts";
import { readStoreFacts } from "./api/store-facts.ts";
import { queryClient, STORE_KEY } from "./api/use-operation.ts";
import { FilterBar } from "./controls/filter-bar.tsx";
import { Masthead } from "./controls/masthead.tsx";
import { RangePicker } from "./controls/range-picker.tsx";
import { Share } from "./controls/share.tsx";
import { Inbox } from "./findings/inbox.tsx";
import { ToReviewBadge } from "./findings/panels.tsx";
import { NothingStored, TokenNeeded } from "./pages/notices.tsx";
import { Overview } from "./pages/overview.tsx";
import { SubjectPage } from "./pages/subject.tsx";
import { Warnings } from "./pages/warnings.tsx";
import { ViewLink } from "./ui/link.tsx";
import { Failure, Loading } from "./ui/states.tsx";
import { useCurrentView, ViewProvider } from "./view/current-view.tsx";
import { openPage, subjectOf } from "./view/view.ts";

const EMPTY_STORE_POLL_MS = 3000;

export function App(): ReactNode {
  const { data, error, refetch } = useQuery({
    queryKey: STORE_KEY,
    queryFn: ({ signal }) => readStoreFacts(signal),
    refetchInterval: ({ state }) => state.data === null && !state.error && EMPTY_STORE_POLL_MS,
  });

  async function refresh(): Promise<void> {
    await refetch();
    await queryClient.invalidateQueries(
      { predicate: ({ queryKey }) => queryKey[0] !== STORE_KEY[0] },
      { cancelRefetch: false },
    );
  }

  function notice(): ReactNode {
    if (!error) return data === null ? <NothingStored /> : <Loading />;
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
    <ViewProvider store={data}>
      <Dashboard onRefresh={refresh} />
    </ViewProvider>
  );
}

function Dashboard({ onRefresh }: { onRefresh(): void }): ReactNode {
  const { view } = useCurrentView();
  const subject = subjectOf(view);
  const isInbox = view.page === "findings";
  return (
    <>
      <title>{[subject?.name, isInbox && "Findings", "auditgraph"].filter(Boolean).join(" · ")}</title>
      {view.page === "overview" && <SkipToActivities />}
      <Masthead
        navigation={<Tabs />}
        controls={
          <>
            <RangePicker />
            <button type="button" className="button" onClick={onRefresh}>
              Refresh
            </button>
            <Share />
          </>
        }
        below={!isInbox && <FilterBar />}
      />
      {/* The key keeps one page's numbers from standing under another's name while it loads. */}
      <main key={JSON.stringify(view.page)} className="panels">
        <Warnings />
        {view.page === "overview" && <Overview />}
        {isInbox && <Inbox />}
        {subject && <SubjectPage subject={subject} />}
        {view.activity && <RecordDrawer id={view.activity} />}
      </main>
    </>
  );
}

function Tabs(): ReactNode {
  const { view } = useCurrentView();
  return (
    <nav className="tabs" aria-label="Pages">
      <ViewLink to={openPage(view, "overview")} aria-current={view.page === "overview" && "page"}>
        Overview
      </ViewLink>
      <ViewLink to={openPage(view, "findings")} aria-current={view.page === "findings" && "page"}>
        Findings <ToReviewBadge />
      </ViewLink>
    </nav>
  );
}
