import type { Progress } from "../../store/upgrade/progress.ts";
import { countOf, formatCount } from "./format.ts";
import { say } from "./terminal.ts";

const INTERVAL_MS = 5000;
const VERBS = { upgrade: "Upgrading the store", rebuild: "Rebuilding" };

/** Says how far an upgrade or a rebuild has come, in a line every few seconds. */
export function reportProgress(): (progress: Progress) => void {
  let first: { at: number; done: number } | undefined;
  let saidAt = 0;
  return (progress) => {
    if (progress.task === "wait") return say("Another process is upgrading the store. Waiting for it.");
    const { task, done, total } = progress;
    const now = performance.now();
    const counts = `${VERBS[task]}: ${formatCount(done)} of ${countOf(total, "activity", "activities")}`;
    if (!first) {
      first = { at: now, done };
      say(`${counts}. It is safe to stop; the work carries on from there.`);
    } else if (done >= total) {
      say(`${counts}. Finishing rollups and indexes.`);
    } else if (now - saidAt >= INTERVAL_MS) {
      const seconds = Math.ceil((((now - first.at) / (done - first.done)) * (total - done)) / 1000);
      say(`${counts}, about ${seconds > 120 ? `${Math.round(seconds / 60)} minutes` : `${seconds} s`} left.`);
    } else {
      return;
    }
    saidAt = now;
  };
}
