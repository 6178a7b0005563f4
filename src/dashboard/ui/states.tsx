import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { hasCode } from "../api/client.ts";

interface AnswerProps<Data> {
  result: UseQueryResult<Data>;
  children(data: Data): ReactNode;
}

/** A query's answer, or what stands in for it while it loads or when it fails. */
export function Answer<Data>({ result, children }: AnswerProps<Data>): ReactNode {
  if (hasCode(result.error, "FORBIDDEN")) return <NeedsStatements />;
  if (result.error) return <Failure error={result.error} onRetry={result.refetch} />;
  return result.data === undefined ? <Loading /> : children(result.data);
}

export function Loading(): ReactNode {
  return <div className="skeleton" role="status" aria-label="Loading" />;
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
