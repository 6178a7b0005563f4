import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useId } from "react";
import { downloadCsv, graphiqlUrl, hasCode, type Operation } from "../api/client.ts";
import { useOperation } from "../api/use-operation.ts";
import { useCurrentView } from "../view/current-view.tsx";
import { csvFileName } from "../view/file-name.ts";
import { clearFilters } from "../view/view.ts";
import { Answer } from "./states.tsx";

interface PanelProps<Data> {
  id?: string;
  title: string;
  note?: string;
  className: string;
  /** Stand in the header, before the links. */
  controls?: ReactNode;
  operation: Operation;
  /** What to download, when the operation shown has only some of the rows or columns. */
  csvOperation?: Operation;
  /** The operation ignores the page's range and filters, so the file's name leaves them out. */
  coversAllTime?: boolean;
  children(data: Data): ReactNode;
}

/** One query's answer under a title, with links that open the query in GraphiQL and download it as CSV. */
export function Panel<Data>(props: PanelProps<Data>): ReactNode {
  const { id, title, note, className, controls, operation, csvOperation = operation, coversAllTime, children } = props;
  const { view, period } = useCurrentView();
  const titleId = useId();
  const result = useOperation<Data>(operation);
  const fileName = coversAllTime ? csvFileName(title, clearFilters(view)) : csvFileName(title, view, period);
  const download = useMutation({ mutationFn: () => downloadCsv(csvOperation, fileName) });

  return (
    <section id={id} className={`panel ${className}`} aria-labelledby={titleId} aria-busy={result.isFetching}>
      <header>
        <h2 id={titleId} tabIndex={-1}>
          {title}
        </h2>
        {note && <span className="note">{note}</span>}
        {controls && <div className="panel-controls">{controls}</div>}
        {!hasCode(result.error, "FORBIDDEN") && (
          <div className="panel-actions">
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
              onClick={() => download.isPending || download.mutate()}
              aria-label="Download CSV"
              title="Download every row as CSV"
            >
              <span className="verb">Download </span>CSV{" "}
              <span aria-hidden="true">{download.isPending ? "…" : "↓"}</span>
            </button>
          </div>
        )}
      </header>
      {download.error && (
        <p className="download-error" role="alert">
          {download.error.message}
        </p>
      )}
      <div className="panel-body">
        <Answer result={result}>{children}</Answer>
      </div>
    </section>
  );
}

/** A line at the foot of a panel that says what the panel leaves out. */
export function Footnote({ children }: { children: ReactNode }): ReactNode {
  return <p className="footnote note">{children}</p>;
}
