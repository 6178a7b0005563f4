import type { UseQueryResult } from "@tanstack/react-query";
import { createContext, type ReactNode, use, useMemo } from "react";
import { type Span, type SpanData, type StoreFacts, spanOperation, toSpan } from "../api/store-facts.ts";
import { useOperation } from "../api/use-operation.ts";
import { parseAddress } from "./address.ts";
import { toFilter } from "./filter.ts";
import { useAddress } from "./history.ts";
import { defaultRange, type Period, type Range, resolveRange } from "./range.ts";
import { type ActivityFilter, type Subject, subjectOf, type View } from "./view.ts";

/** The view in the address, and what follows from it. */
interface CurrentView {
  store: StoreFacts;
  view: View;
  /** The parts of the address that were ignored. */
  problems: string[];
  period: Period;
  filter: ActivityFilter;
}

const ViewContext = createContext<CurrentView | null>(null);

export function ViewProvider({ store, children }: { store: StoreFacts; children: ReactNode }): ReactNode {
  const address = useAddress();
  const { view, problems } = useMemo(() => parseAddress(address), [address]);
  const subjectSpan = useSubjectSpan(subjectOf(view)).data;
  const current = useMemo(() => {
    // On a subject's page, "all" and the default range follow the subject's own activities.
    const span = (subjectSpan && toSpan(subjectSpan)) ?? store;
    const range = view.range ?? initialRange(view, span, store.now);
    const period = resolveRange(range, span, store.now);
    return { store, view: { ...view, range }, problems, period, filter: toFilter(view, period) };
  }, [view, problems, store, subjectSpan]);
  return <ViewContext value={current}>{children}</ViewContext>;
}

function initialRange(view: View, span: Span, now: number): Range {
  return view.customFilter || subjectOf(view)?.dimension === "session" ? "all" : defaultRange(span, now);
}

export function useCurrentView(): CurrentView {
  return use(ViewContext) as CurrentView;
}

export function useSubjectSpan(subject: Subject | undefined): UseQueryResult<SpanData> {
  const operation = subject ? spanOperation({ [subject.dimension]: { eq: subject.name } }) : null;
  return useOperation<SpanData>(operation, { keepsLast: false });
}
