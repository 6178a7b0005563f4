import { sql } from "drizzle-orm";
import type pg from "pg";
import { execute } from "../db/connections.ts";
import { SCHEMA } from "../tables/schema.ts";

/**
 * Analyzes the tables that have grown by a tenth, without waiting for autovacuum: until then the
 * server plans badly. Only columns that questions filter or group by are worth the time.
 */
export async function updateStatistics(client: pg.ClientBase): Promise<void> {
  const tables = await execute<{ name: string; columns: string }>(
    client,
    sql`select pg_class.oid::regclass::text as name, string_agg(quote_ident(attname), ', ') as columns
      from pg_class join pg_attribute on attrelid = pg_class.oid
      where relnamespace = ${SCHEMA}::regnamespace and relkind = 'r'
        and pg_relation_size(pg_class.oid) > 1.1 * relpages * current_setting('block_size')::int
        and attnum > 0 and not attisdropped
        and (attname ~ '^(time|hour|grain|id|entry|has_text_literals)$|_(id|bin|bucket)$' or relname ~ '_entries$')
        and attname !~ '^(digest|context|client|layout|activity_id)$'
      group by 1`,
  );
  for (const { name, columns } of tables) await client.query(`analyze (skip_locked) ${name} (${columns})`);
}
