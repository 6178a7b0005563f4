import { useIsFetching } from "@tanstack/react-query";
import { useEffect, useSyncExternalStore } from "react";
import { queryClient } from "../api/use-operation.ts";
import { formatAddress, parseAddress } from "./address.ts";
import type { View } from "./view.ts";

const NAVIGATED = "navigated";

/** Where to scroll once the panels have their answers, and so their heights. */
let scrollToRestore: number | undefined = history.state?.scrollY;

history.scrollRestoration = "manual";
addEventListener("scrollend", saveScroll);
addEventListener("beforeunload", saveScroll);
addEventListener("popstate", () => {
  scrollToRestore = history.state?.scrollY;
  dispatchEvent(new Event(NAVIGATED));
});

function saveScroll(): void {
  if (scrollToRestore === undefined) history.replaceState({ scrollY }, "");
}

/** Shows a view. With `replace`, Back skips the view that it takes the place of. */
export function navigate(view: View, { replace = false } = {}): void {
  const address = formatAddress(view);
  if (address === location.search) return;
  const isSamePage = JSON.stringify(view.page) === JSON.stringify(parseAddress(location.search).view.page);
  saveScroll();
  scrollToRestore = undefined;
  history[replace ? "replaceState" : "pushState"]({ scrollY: isSamePage ? scrollY : 0 }, "", address);
  dispatchEvent(new Event(NAVIGATED));
  if (!isSamePage) scrollTo(0, 0);
}

/** The query string of the browser's address. */
export function useAddress(): string {
  return useSyncExternalStore(watchAddress, () => location.search);
}

function watchAddress(onChange: () => void): () => void {
  addEventListener(NAVIGATED, onChange);
  return () => removeEventListener(NAVIGATED, onChange);
}

/** Keeps the place after a reload or Back. The browser would try too early, while the panels are still empty. */
export function ScrollRestoration(): null {
  useAddress();
  useIsFetching();
  useEffect(() => {
    if (scrollToRestore === undefined) return;
    const frame = requestAnimationFrame(() => {
      if (scrollToRestore === undefined || queryClient.isFetching() || document.querySelector(".skeleton")) return;
      scrollTo(0, scrollToRestore);
      scrollToRestore = undefined;
    });
    return () => cancelAnimationFrame(frame);
  });
  return null;
}
