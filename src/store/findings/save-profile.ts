import { sql } from "drizzle-orm";
import { execute } from "../db/connections.ts";
import type { Store } from "../store.ts";
import { judgedDays } from "../tables/findings.ts";

/** The caller holds the findings lock. */
export async function saveProfile(store: Store, day: number, basis: string, profile: Buffer): Promise<void> {
  await execute(
    store.pool,
    sql`insert into ${judgedDays} (day, profile, profile_basis) values (${day}, ${profile}, ${basis})
      on conflict (day) do update set profile = excluded.profile, profile_basis = excluded.profile_basis`,
  );
}
