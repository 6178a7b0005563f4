import { sql } from "drizzle-orm";
import type pg from "pg";
import { DAY } from "../../model/time.ts";
import { execute } from "../db/connections.ts";
import { withLock } from "../db/locks.ts";
import { intLiteral } from "../db/sql.ts";
import type { Store } from "../store.ts";
import { findings, judgedDays } from "../tables/findings.ts";
import { periods } from "../tables/rollups.ts";

/**
 * Deletes what was made from activities before an instant.
 * The caller holds the findings lock.
 */
export async function forgetDaysBefore(client: pg.ClientBase, before: bigint): Promise<void> {
  const hasActivities = sql`day in (select hour / 24 from ${periods} where grain = 24)`;
  await execute(client, sql`delete from ${findings} where to_time <= ${intLiteral(before)} or not ${hasActivities}`);
  await execute(client, sql`delete from ${judgedDays} where day * ${intLiteral(DAY)} < ${intLiteral(before)}`);
}

/** The findings stay until their days are judged again, so that those which still hold are not raised twice. */
export async function forgetProfiles(store: Store): Promise<void> {
  await withLock(store.pool, "findings", (client) => execute(client, sql`delete from ${judgedDays}`));
}
