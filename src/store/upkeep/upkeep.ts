import { type SQL, sql } from "drizzle-orm";
import type pg from "pg";
import { execute } from "../db/connections.ts";
import { withLock } from "../db/locks.ts";
import type { Pools } from "../db/pools.ts";
import { intLiteral } from "../db/sql.ts";
import { GRAINS, type Grain } from "../tables/rollup-declarations.ts";
import { periods } from "../tables/rollups.ts";
import { type BackgroundWork, repeatInBackground } from "./background.ts";
import { addIndexes } from "./indexes.ts";
import { refreshPeriods } from "./refresh-periods.ts";
import { updateStatistics } from "./statistics.ts";

const STEP_RECORDS = 250_000;
const STEP_PERIODS = 200;
const INTERVAL_MS = 1000;

// A period is rebuilt whole. So that waits until it has ended and records have stopped arriving for it, and longer
// when they are few beside those summarized. Meanwhile questions read its shorter periods, or its records.
const SETTLED = sql`changed_at < now() - case when summarized * 4 < stored * 3 then interval '2s' else interval '1min' end
  and hour + grain <= extract(epoch from now()) / 3600`;

// Writers wait while an index is built, so a partition that live records reach is indexed while it is small.
// Any other waits for a long pause, because the rest of an import would have to keep the indexes up.
const INDEXABLE = sql`max(changed_at) < now() - interval '30s' or max(hour) + 2 > extract(epoch from now()) / 3600`;

async function stalePeriods(
  client: pg.ClientBase,
  grain: Grain,
  due: SQL,
): Promise<{ hour: number; stored: number }[]> {
  return execute(
    client,
    sql`select hour, stored::float8 from ${periods} where grain = ${intLiteral(grain)} and stored <> summarized and ${due} order by hour`,
  );
}

/** Finest first, as longer periods are built from shorter ones. The caller holds the upkeep lock. */
export async function refreshStale(client: pg.ClientBase, due: SQL = sql`true`, signal?: AbortSignal): Promise<void> {
  // All are listed first: a long period is then never due ahead of the short ones in it.
  const stale = [];
  for (const grain of GRAINS) stale.unshift({ grain, list: await stalePeriods(client, grain, due) });
  for (const { grain, list } of stale) {
    let [hours, records]: [number[], number] = [[], 0];
    for (const period of list) {
      if (signal?.aborted) return;
      hours.push(period.hour);
      records += period.stored;
      if (records < STEP_RECORDS && hours.length < STEP_PERIODS && period !== list.at(-1)) continue;
      await refreshPeriods(client, grain, hours);
      [hours, records] = [[], 0];
    }
  }
}

/** Brings every rollup, index and the planner's statistics up to date. */
export function finishUpkeep(store: Pick<Pools, "pool">): Promise<void> {
  return withLock(store.pool, "upkeep", async (client) => {
    await refreshStale(client);
    await updateStatistics(client, await addIndexes(client));
  });
}

/** Keeps rollups and indexes up to date in the background. */
export function startUpkeep(store: Pick<Pools, "pool">, onError: (error: unknown) => void): BackgroundWork {
  const doWhatIsDue = async (client: pg.ClientBase, signal: AbortSignal): Promise<void> => {
    await refreshStale(client, SETTLED, signal);
    const indexed = await addIndexes(client, INDEXABLE, signal);
    if (indexed.length > 0 && !signal.aborted) await updateStatistics(client, indexed);
  };
  return repeatInBackground(
    (signal) => withLock(store.pool, "upkeep", (client) => doWhatIsDue(client, signal), signal),
    () => INTERVAL_MS,
    onError,
  );
}
