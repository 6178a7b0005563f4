import { sql } from "drizzle-orm";
import type pg from "pg";
import { execute } from "../db/connections.ts";

import { judgedDays } from "../tables/findings.ts";

/** The caller holds the findings lock. */
export async function saveProfile(client: pg.ClientBase, day: number, basis: string, profile: Buffer): Promise<void> {
  await execute(
    client,
    sql`insert into ${judgedDays} (day, profile, profile_basis) values (${day}, ${profile}, ${basis})
      on conflict (day) do update set profile = excluded.profile, profile_basis = excluded.profile_basis`,
  );
}
