import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useId } from "react";
import { downloadCsv, graphiqlUrl, hasCode, type Operation } from "../api/client.ts";
import { useOperation } from "../api/use-operation.ts";

interface PanelProps<Data> {
  title: string;
  note?: string;
  className: string;
  operation: Operation;
  /** What to download, when that is not the operation on show. */
  csvOperation?: Operation;
  children(data: Data): ReactNode;
}

/** One question: its answer, its states, and the ways to take it elsewhere. */
export function Panel<Data>(props: PanelProps<Data>): ReactNode {
  const { title, note, className, operation, csvOperation = operation, children } = props;
  const titleId = useId();
  const { data, error, isFetching, refetch } = useOperation<Data>(operation);
  const fileName = `${title.toLowerCase().replaceAll(" ", "-")}.csv`;
  const download = useMutation({ mutationFn: () => downloadCsv(csvOperation, fileName) });

  function body(): ReactNode {
    if (hasCode(error, "FORBIDDEN")) return <NeedsStatements />;
    if (error) return <Failure error={error} onRetry={refetch} />;
    if (data === undefined) return <div className="skeleton" role="status" aria-label="Loading" />;
    return children(data);
  }

  return (
    <section className={`panel ${className}`} aria-labelledby={titleId} aria-busy={isFetching}>
      <header>
        <h2 id={titleId}>{title}</h2>
        {note && <span className="note">{note}</span>}
        <a
          className="action"
          href={graphiqlUrl(operation)}
          target="_blank"
          rel="noreferrer"
          aria-label="Open in GraphiQL"
          title="Open in GraphiQL"
        >
          <span className="verb">Open in </span>GraphiQL <span aria-hidden="true">↗</span>
        </a>
        <button
          className="action"
          type="button"
          disabled={hasCode(error, "FORBIDDEN")}
          onClick={() => download.isPending || download.mutate()}
          aria-label="Download CSV"
          title="Download CSV"
        >
          <span className="verb">Download </span>CSV <span aria-hidden="true">{download.isPending ? "…" : "↓"}</span>
        </button>
      </header>
      {download.error && (
        <p className="download-error" role="alert">
          {download.error.message}
        </p>
      )}
      <div className="panel-body">{body()}</div>
    </section>
  );
}

export function Empty({ children }: { children: ReactNode }): ReactNode {
  return <p className="state">{children}</p>;
}

export function NeedsStatements(): ReactNode {
  return (
    <Empty>
      This needs a token with the <code>statements</code> scope.
    </Empty>
  );
}

export function Failure({ error, onRetry }: { error: Error; onRetry(): void }): ReactNode {
  return (
    <div className="state" role="alert">
      <p className="failure">{error.message}</p>
      <button type="button" className="button" onClick={() => onRetry()}>
        Try again
      </button>
    </div>
  );
}
