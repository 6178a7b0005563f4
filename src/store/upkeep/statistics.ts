import { sql } from "drizzle-orm";
import type pg from "pg";
import { execute } from "../db/connections.ts";
import { SCHEMA } from "../tables/schema.ts";

/**
 * Analyzes the tables that have grown by a tenth or have a new index on an expression, without waiting for autovacuum.
 * Until then the server plans badly.
 */
export async function updateStatistics(client: pg.ClientBase, newlyIndexed: string[] = []): Promise<void> {
  const tables = await execute<{ name: string; columns: string; isPartition: boolean }>(
    client,
    sql`select relname as name, string_agg(quote_ident(attname), ', ') as columns, relispartition as "isPartition"
      from pg_class join pg_attribute on attrelid = pg_class.oid
      where relnamespace = ${SCHEMA}::regnamespace and relkind = 'r'
        and (pg_relation_size(pg_class.oid) > 1.1 * relpages * current_setting('block_size')::int
          or relname = any(${sql.param(newlyIndexed)}::text[]))
        and attnum > 0 and not attisdropped
        and (attname ~ '^(time|hour|grain|has_context_user)$|_(id|bin)$' or relname ~ '_entries$')
        and attname !~ '^(digest|context|client|layout)$'
      group by 1, 3`,
  );
  for (const { name, columns, isPartition } of tables) {
    // Only columns that questions filter or group by are worth the time. But with a list of columns, the server
    // leaves out the expressions of indexes, such as the bins of a partition.
    const listed = sql.raw(isPartition ? "" : `(${columns})`);
    await execute(client, sql`analyze (skip_locked) auditgraph.${sql.identifier(name)} ${listed}`);
  }
}
