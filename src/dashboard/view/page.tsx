import { createContext, type ReactNode, use, useMemo, useSyncExternalStore } from "react";
import type { StoreFacts } from "../api/store.ts";
import { defaultRange, type Period, resolveRange } from "./range.ts";
import { parseView, toFilter, type View, viewUrl } from "./view.ts";

/** What every panel is about. */
interface Page {
  store: StoreFacts;
  view: View;
  period: Period;
  filter: Record<string, unknown>;
}

const PageContext = createContext<Page | null>(null);

export function PageProvider({ store, children }: { store: StoreFacts; children: ReactNode }): ReactNode {
  const search = useSyncExternalStore(watchLocation, () => location.search);
  const page = useMemo(() => {
    const view = parseView(search);
    const range = view.range ?? defaultRange(store);
    const period = resolveRange(range, store);
    return { store, view: { ...view, range }, period, filter: toFilter(view, period) };
  }, [search, store]);
  return <PageContext value={page}>{children}</PageContext>;
}

export function usePage(): Page {
  return use(PageContext) as Page;
}

export function navigate(view: View): void {
  const url = viewUrl(view);
  if (url === location.search) return;
  history.pushState(null, "", url);
  dispatchEvent(new PopStateEvent("popstate"));
}

function watchLocation(onChange: () => void): () => void {
  addEventListener("popstate", onChange);
  return () => removeEventListener("popstate", onChange);
}
