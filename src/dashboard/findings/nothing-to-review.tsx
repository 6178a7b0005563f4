import type { ReactNode } from "react";
import { useCurrentView } from "../view/current-view.tsx";
import { DAY } from "../view/range.ts";

/** A day is compared with what is usual only once this many days lie before it. */
const DAYS_OF_HISTORY = 7;

/** An empty list is good news only when there was a past to compare with, so it says when there was not. */
export function NothingToReview(): ReactNode {
  const { store, period } = useCurrentView();
  const comparedFrom = store.firstSeen + DAYS_OF_HISTORY * DAY;
  return (
    <p className="note">
      Nothing to review in this time range.
      {period.from < comparedFrom &&
        ` The first ${DAYS_OF_HISTORY} days of the logs have too little history to know what is usual, so few things are raised there.`}
    </p>
  );
}
