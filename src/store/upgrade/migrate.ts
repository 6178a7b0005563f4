import { join } from "node:path";
import { sql } from "drizzle-orm";
import { type MigrationMeta, readMigrationFiles } from "drizzle-orm/migrator";
import type pg from "pg";
import { execute, transaction } from "../db/connections.ts";
import { lock } from "../db/locks.ts";
import { packageRoot } from "../db/package-root.ts";

export const newerVersionError = (): Error =>
  new Error("This database was written by a newer version of auditgraph. It was left untouched: upgrade to open it.");

/** Fails if the database has had a migration that this version does not know. */
export async function pendingMigrations(client: pg.ClientBase): Promise<MigrationMeta[]> {
  const known = readMigrationFiles({ migrationsFolder: join(packageRoot, "drizzle") });
  const [table] = await execute<{ name: string | null }>(
    client,
    sql`select to_regclass('auditgraph.migrations')::text as name`,
  );
  const rows = table?.name
    ? await execute<{ created_at: string }>(client, sql`select created_at from auditgraph.migrations`)
    : [];
  const applied = rows.map(({ created_at }) => Number(created_at));
  if (applied.some((time) => !known.some(({ folderMillis }) => folderMillis === time))) throw newerVersionError();
  return known.filter(({ folderMillis }) => !applied.includes(folderMillis));
}

/** Drizzle's own migrator would run without our settings and locks. This keeps its table. */
export async function migrate(client: pg.ClientBase): Promise<void> {
  const pending = await pendingMigrations(client);
  if (pending.length === 0) return;
  await transaction(client, async () => {
    // An older process that is still running first finishes what it is writing.
    for (const name of ["upkeep", "writes", "dictionaries", "partitions"] as const) await lock(client, name);
    await client.query("set local citus.multi_shard_modify_mode = sequential");
    await client.query(`create schema if not exists auditgraph;
      create table if not exists auditgraph.migrations (id serial primary key, hash text not null, created_at bigint)`);
    for (const { sql: statements, hash, folderMillis } of pending) {
      for (const statement of statements) await client.query(statement);
      await execute(
        client,
        sql`insert into auditgraph.migrations (hash, created_at) values (${hash}, ${folderMillis})`,
      );
    }
  });
}
