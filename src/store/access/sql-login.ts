import { randomBytes } from "node:crypto";
import { sql } from "drizzle-orm";
import type pg from "pg";
import { badInput } from "../../model/errors.ts";
import { isDistributed } from "../citus/distribute.ts";
import { execute, inTransaction } from "../db/connections.ts";
import type { Pools } from "../db/pools.ts";

/** Marks the roles made here, so that no other role's password is ever replaced. */
const ROLE_COMMENT = "Reads the views of auditgraph";
const INSUFFICIENT_PRIVILEGE = "42501";

/** Citus reads shards as whoever asks, not as the view's owner. So the login needs what the views are made of. */
async function grantsForWorkers(client: pg.ClientBase, role: string): Promise<string[]> {
  if (!(await isDistributed(client))) return [];
  const tables = await execute<{ name: string; columns: string }>(
    client,
    sql`select format('%I.%I', table_schema, table_name) as name, string_agg(distinct quote_ident(column_name), ', ') as columns
      from information_schema.view_column_usage where view_schema = 'auditgraph_views' group by 1`,
  );
  return [
    `grant usage on schema auditgraph to ${role}`,
    ...tables.map(({ name, columns }) => `grant select (${columns}) on ${name} to ${role}`),
  ];
}

/** After the views have changed, every role that reads them gets what they are now made of. */
export async function renewLoginGrants(client: pg.ClientBase): Promise<void> {
  const readers = await execute<{ role: string }>(
    client,
    sql`select distinct grantee::regrole::text as role from pg_class, aclexplode(relacl)
      where relnamespace = 'auditgraph_views'::regnamespace and privilege_type = 'SELECT' and grantee not in (0, relowner)`,
  );
  for (const { role } of readers) {
    for (const statement of await grantsForWorkers(client, role)) await client.query(statement);
  }
}

async function createRole(client: pg.ClientBase, name: string, password: string): Promise<void> {
  const [existing] = await execute<{ comment: string | null }>(
    client,
    sql`select shobj_description(oid, 'pg_authid') as comment from pg_roles where rolname = ${name}`,
  );
  if (existing && existing.comment !== ROLE_COMMENT)
    throw badInput("The login's name", name, "one that no other role on the server has");
  const role = client.escapeIdentifier(name);
  await client.query("set local password_encryption = 'scram-sha-256'");
  for (const statement of [
    `${existing ? "alter" : "create"} role ${role} login password '${password}'`,
    `comment on role ${role} is '${ROLE_COMMENT}'`,
    `alter role ${role} set default_transaction_read_only = on`,
    `alter role ${role} set search_path = auditgraph_views`,
    `grant usage on schema auditgraph_views to ${role}`,
    `grant select on all tables in schema auditgraph_views to ${role}`,
    ...(await grantsForWorkers(client, role)),
  ]) {
    await client.query(statement);
  }
}

/** Makes a login that can read the views and nothing else. For one that exists, it sets a new password. */
export async function createSqlLogin(store: Pick<Pools, "pool">, name: string): Promise<{ password: string }> {
  if (!/^(?!pg_|public$|none$)[a-z_][a-z0-9_]{0,62}$/.test(name)) {
    throw badInput(
      "The login's name",
      name,
      "up to 63 lower-case letters, digits and underscores, and not reserved by PostgreSQL",
    );
  }
  const password = randomBytes(24).toString("hex");
  try {
    await inTransaction(store.pool, (client) => createRole(client, name, password));
  } catch (error) {
    if ((error as pg.DatabaseError).code !== INSUFFICIENT_PRIVILEGE) throw error;
    throw new Error(`Making a login needs a database role with CREATEROLE: ${(error as Error).message}`);
  }
  return { password };
}
