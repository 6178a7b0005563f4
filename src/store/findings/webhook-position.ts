import { createHash } from "node:crypto";
import { sql } from "drizzle-orm";
import { execute, inTransaction } from "../db/connections.ts";
import type { Store } from "../store.ts";
import { findings } from "../tables/findings.ts";
import { webhooks } from "../tables/webhooks.ts";

const digestOf = (url: string): string => createHash("sha256").update(url).digest("hex");

/** A URL that is new to the store starts after the findings that are there now. */
export async function registerWebhook(store: Store, url: string): Promise<void> {
  const [latest] = await execute<{ raising: string }>(
    store.pool,
    sql`select coalesce(max(raising), 0) as raising from ${findings}`,
  );
  await execute(
    store.pool,
    sql`insert into ${webhooks} (url_digest, last_raising) values (${digestOf(url)}, ${latest?.raising})
      on conflict do nothing`,
  );
}

export async function readWebhookPosition(store: Store, url: string): Promise<number> {
  const [row] = await execute<{ position: number }>(
    store.pool,
    sql`select last_raising::float8 as position from ${webhooks} where url_digest = ${digestOf(url)}`,
  );
  return row?.position ?? 0;
}

/**
 * Moves the position once `deliver` has succeeded. The row stays locked meanwhile, so that of several servers one
 * delivers. Gives false, and does not deliver, if another server holds the row or has moved the position.
 */
export function advanceWebhook(
  store: Store,
  url: string,
  { from, to }: { from: number; to: number },
  deliver: () => Promise<void>,
): Promise<boolean> {
  const isAtStart = sql`url_digest = ${digestOf(url)} and last_raising = ${from}`;
  return inTransaction(store.pool, async (client) => {
    const rows = await execute(client, sql`select 1 from ${webhooks} where ${isAtStart} for update skip locked`);
    if (rows.length === 0) return false;
    await deliver();
    await execute(client, sql`update ${webhooks} set last_raising = ${to} where ${isAtStart}`);
    return true;
  });
}
