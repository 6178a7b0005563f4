import { type ReactNode, useState } from "react";
import { useOperation } from "../api/use-operation.ts";
import { formatCount } from "../ui/format.ts";
import { Switch, ViewLink } from "../ui/link.tsx";
import { Footnote, Panel } from "../ui/panel.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { isoPeriod } from "../view/range.ts";
import { FOLDERS, type Folder, keysOf } from "../view/vocabulary.ts";
import { FindingDetail } from "./detail.tsx";
import { COUNT_QUERY, type FindingList, folderArguments, LIST_QUERY } from "./finding.ts";
import { NothingToReview } from "./nothing-to-review.tsx";
import { FindingRows } from "./rows.tsx";

const FIRST_SHOWN = 50;
/** The longest page that the API gives. */
const MOST_SHOWN = 1000;

export function Inbox(): ReactNode {
  const { store } = useCurrentView();
  if (store.canReadFindings) return <ListAndDetail />;
  return (
    <div className="alone">
      <div className="notice">
        <h2>Findings are not shown to this token</h2>
        <p>They compare across everyone, and this token has a filter that shows it only some activities.</p>
      </div>
    </div>
  );
}

/** With no finding chosen, the first of the list is open. A narrow window shows only the list then. */
function ListAndDetail(): ReactNode {
  const { view, period } = useCurrentView();
  const [first, setFirst] = useState(FIRST_SHOWN);
  const folder = view.folder ?? "open";
  const operation = { query: LIST_QUERY, variables: { ...isoPeriod(period), ...folderArguments(folder), first } };
  const listed = useOperation<{ findings: FindingList }>(operation).data?.findings.nodes ?? [];
  const openId = view.finding ?? listed[0]?.id;
  // A finding that has left the list since its review has the index -1, so the first one follows it.
  const next = listed[listed.findIndex(({ id }) => id === openId) + 1];

  return (
    <div className="inbox" data-has-choice={view.finding !== undefined}>
      <Panel<{ findings: FindingList }> title="Findings" className="findings" operation={operation}>
        {({ findings: { nodes, totalCount } }) => (
          <>
            <Switch
              label="Folder"
              choices={keysOf(FOLDERS).map((name) => ({
                label: FOLDERS[name].label,
                to: { ...view, folder: name, finding: undefined },
                isCurrent: name === folder,
              }))}
            />
            {totalCount === 0 &&
              (folder === "reviewed" ? <p className="note">None in this time range.</p> : <NothingToReview />)}
            <FindingRows findings={nodes} openId={openId} linkTo={({ id }) => ({ ...view, finding: id })} />
            {totalCount > nodes.length && (
              <Footnote>
                The first {formatCount(nodes.length)} of {formatCount(totalCount)}. The CSV has all.
                {first < MOST_SHOWN && (
                  <button type="button" className="action" onClick={() => setFirst(MOST_SHOWN)}>
                    Show more
                  </button>
                )}
              </Footnote>
            )}
            <OutsideRange folder={folder} inRange={totalCount} />
          </>
        )}
      </Panel>
      {openId && <FindingDetail key={openId} id={openId} nextId={next?.id} />}
    </div>
  );
}

/** A finding that nobody reviewed must not drop out of sight as the days pass. */
function OutsideRange({ folder, inRange }: { folder: Folder; inRange: number }): ReactNode {
  const { view } = useCurrentView();
  const operation = { query: COUNT_QUERY, variables: folderArguments(folder) };
  const { data } = useOperation<{ findings: { totalCount: number } }>(operation, { keepsLast: false });
  const outside = (data?.findings.totalCount ?? 0) - inRange;
  if (outside <= 0) return null;
  return (
    <Footnote>
      <ViewLink className="link" to={{ ...view, range: "all" }}>
        {formatCount(outside)} more outside this time range →
      </ViewLink>
    </Footnote>
  );
}
