import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { readWarnings } from "../api/client.ts";
import { describeShare, filtersByUnlogged, usePgauditShare } from "../panels/pgaudit.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { toFilter } from "../view/filter.ts";
import { hasFilters } from "../view/view.ts";

const QUERY = "query Warnings($filter: ActivityFilter) { stats(filter: $filter) { count } }";

/** Every reason why the page may not show what was meant. */
export function Warnings(): ReactNode {
  const { view, problems } = useCurrentView();
  const fromApi = useApiWarnings();
  const pgaudit = usePgauditShare();
  const messages = new Set([...problems, ...fromApi]);
  if (pgaudit && filtersByUnlogged(view)) {
    messages.add(`This filter cannot judge ${describeShare(pgaudit)}, which logs no labels, policies or blocking.`);
  }
  if (messages.size === 0) return null;
  return (
    <ul className="warnings" aria-label="Warnings" aria-live="polite">
      {[...messages].map((message) => (
        <li key={message}>{message}</li>
      ))}
    </ul>
  );
}

/** Asks only about what a person chose. The lists in a kind or in evidence may well name values that nothing has. */
function useApiWarnings(): string[] {
  const { view, period } = useCurrentView();
  const chosen = { ...view, kinds: [], search: undefined, customFilter: view.finding ? undefined : view.customFilter };
  const operation = { query: QUERY, variables: { filter: toFilter(chosen, period) } };
  const { data } = useQuery({
    queryKey: ["warnings", operation],
    queryFn: ({ signal }) => readWarnings(operation, signal),
    enabled: hasFilters(chosen),
  });
  return data ?? [];
}
