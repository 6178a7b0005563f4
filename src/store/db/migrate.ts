import { join } from "node:path";
import { sql } from "drizzle-orm";
import { readMigrationFiles } from "drizzle-orm/migrator";
import { drizzle } from "drizzle-orm/node-postgres";
import { migrate as runMigrations } from "drizzle-orm/node-postgres/migrator";
import type pg from "pg";
import { distributeNewStore } from "../citus/distribute.ts";
import { SCHEMA } from "../tables/schema.ts";
import { execute } from "./connections.ts";
import { withLock } from "./locks.ts";
import { packageRoot } from "./package-root.ts";

const CONFIG = {
  migrationsFolder: join(packageRoot, "drizzle"),
  migrationsSchema: SCHEMA,
  migrationsTable: "migrations",
};

interface Server {
  version: number;
  encoding: string;
  migrated: boolean;
}

async function checkServer(client: pg.ClientBase): Promise<Server | undefined> {
  const [server] = await execute<Server>(
    client,
    sql`select current_setting('server_version_num')::int / 10000 as version,
      current_setting('server_encoding') as encoding,
      to_regclass('auditgraph.migrations') is not null as migrated`,
  );
  if (server && server.version < 15)
    throw new Error(`The server is PostgreSQL ${server.version}, but must be 15 or later.`);
  if (server?.encoding !== "UTF8") throw new Error(`The database's encoding is ${server?.encoding}, but must be UTF8.`);
  return server;
}

export function migrate(pool: pg.Pool): Promise<void> {
  return withLock(pool, "migrations", async (client) => {
    const server = await checkServer(client);
    const known = readMigrationFiles(CONFIG).map(({ folderMillis }) => String(folderMillis));
    const applied = server?.migrated
      ? await execute<{ created_at: string }>(client, sql`select created_at from auditgraph.migrations`)
      : [];
    if (applied.some(({ created_at }) => !known.includes(created_at))) {
      throw new Error(
        "This database was written by a newer version of auditgraph. It was left untouched: upgrade to open it.",
      );
    }
    if (applied.length < known.length) await runMigrations(drizzle(client), CONFIG);
    await distributeNewStore(client);
  });
}
