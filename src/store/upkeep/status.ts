import { sql } from "drizzle-orm";
import { isDistributed } from "../citus/distribute.ts";
import { execute } from "../db/connections.ts";
import type { Store } from "../store.ts";
import { activities } from "../tables/activities.ts";
import { rejects } from "../tables/rejects.ts";
import { periods } from "../tables/rollups.ts";
import { SCHEMA } from "../tables/schema.ts";

export interface Status {
  activities: number;
  firstSeen: bigint | null;
  lastSeen: bigint | null;
  rejects: number;
  /** On disk, with indexes and rollups. */
  bytes: number;
  /** Activities that the daily rollups do not hold yet. */
  awaitingRollup: number;
  postgres: string;
  distributed: boolean;
}

type StatusRow = Omit<Status, "firstSeen" | "lastSeen" | "distributed"> & { first: string | null; last: string | null };

export async function readStatus({ pool }: Store): Promise<Status> {
  const distributed = await isDistributed(pool);
  const size = distributed
    ? sql`case when oid in (select logicalrelid from pg_dist_partition) then citus_total_relation_size(oid) else pg_total_relation_size(oid) end`
    : sql`pg_total_relation_size(oid)`;
  const [span] = await execute<StatusRow>(
    pool,
    sql`select min("time") as first, max("time") as last from ${activities}`,
  );
  const [counts] = await execute<StatusRow>(
    pool,
    sql`select coalesce(sum(stored), 0)::float8 as activities,
      coalesce(sum(stored - summarized), 0)::float8 as "awaitingRollup",
      (select count(*) from ${rejects})::float8 as rejects,
      (select sum(${size}) from pg_class where relnamespace = ${SCHEMA}::regnamespace and relkind = 'r')::float8 as bytes,
      current_setting('server_version') as postgres
      from ${periods} where grain = 24`,
  );
  const instant = (value: string | null | undefined): bigint | null => (value ? BigInt(value) : null);
  return { ...(counts as StatusRow), firstSeen: instant(span?.first), lastSeen: instant(span?.last), distributed };
}
