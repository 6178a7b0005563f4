import { useSyncExternalStore } from "react";
import { formatAddress, parseAddress } from "./address.ts";
import type { View } from "./view.ts";

const NAVIGATED = "navigated";

/** Where to scroll once the panels have their answers, and so their heights. */
let scrollToRestore: number | undefined;

/** Follows Back and Forward, and keeps the scroll position through those and a reload. */
export function watchHistory(): void {
  // The browser would restore the position too early, while the panels are still empty.
  history.scrollRestoration = "manual";
  addEventListener("scrollend", saveScroll);
  addEventListener("beforeunload", saveScroll);
  addEventListener("popstate", () => {
    dispatchEvent(new Event(NAVIGATED));
    restoreScroll(history.state?.scrollY);
  });
  // Whoever has started to scroll by hand is left there.
  for (const type of ["wheel", "touchmove"]) addEventListener(type, () => restoreScroll(undefined), { passive: true });
  restoreScroll(history.state?.scrollY);
}

function saveScroll(): void {
  if (scrollToRestore === undefined) history.replaceState({ scrollY }, "");
}

function restoreScroll(top: number | undefined): void {
  scrollToRestore = top;
  requestAnimationFrame(function attempt() {
    if (scrollToRestore === undefined) return;
    if (!document.querySelector("main:not(:has(.skeleton, [aria-busy=true]))"))
      return void requestAnimationFrame(attempt);
    scrollTo(0, scrollToRestore);
    scrollToRestore = undefined;
  });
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
