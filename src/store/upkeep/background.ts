import { setTimeout as sleep } from "node:timers/promises";

export interface BackgroundWork {
  /** Resolves once the round in progress has ended. */
  stop(): Promise<void>;
}

/** Does the work again and again. `pauseAfter` gives the pause before a round from how long the last one took. */
export function repeatInBackground(
  work: (signal: AbortSignal) => Promise<void>,
  pauseAfter: (workMs: number) => number,
  onError: (error: unknown) => void,
): BackgroundWork {
  const stopping = new AbortController();
  const { signal } = stopping;
  const running = (async () => {
    for (let workMs = 0; await sleep(pauseAfter(workMs), true, { signal }).catch(() => false); ) {
      const startedAt = performance.now();
      await work(signal).catch((error) => signal.aborted || onError(error));
      workMs = performance.now() - startedAt;
    }
  })();
  return {
    stop: () => {
      stopping.abort();
      return running;
    },
  };
}
