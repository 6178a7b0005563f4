import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { currentInstant, formatInstant } from "../../model/time.ts";
import { loggable } from "../../server/logger.ts";
import type { Store } from "../../store/store.ts";
import { prune } from "../../store/upkeep/prune.ts";

const HOUR_MS = 3_600_000;

/** Deletes what is older than the period, now and then every hour, until the signal aborts. */
export async function retain(store: Store, periodMs: number, logger: Logger, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    const before = currentInstant() - BigInt(periodMs) * 1_000_000n;
    try {
      const deleted = before > 0n ? await prune(store, before) : 0;
      if (deleted > 0) logger.info({ deleted, before: formatInstant(before) }, "pruned old activities");
    } catch (error) {
      logger.error({ error: loggable(error) }, "could not prune old activities");
    }
    await sleep(Math.min(HOUR_MS, periodMs), undefined, { signal }).catch(() => {});
  }
}
