import type { SQL } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import pg from "pg";

const dialect = new PgDialect({ casing: "snake_case" });

export const render = (statement: SQL): { sql: string; params: unknown[] } => dialect.sqlToQuery(statement);

/** Unlike Drizzle's own execute, its errors never quote parameters, which hold text from the logs. */
export async function execute<Row = Record<string, unknown>>(
  on: pg.ClientBase | pg.Pool,
  statement: SQL,
): Promise<Row[]> {
  const { sql: text, params } = render(statement);
  return (await on.query(text, params)).rows;
}

// A lost connection fails the statement that is using it; its "error" event must not also end the process.
const ignore = (): void => {};

export function createPool(connection: pg.ClientConfig, max: number, waitMs: number): pg.Pool {
  const pool = new pg.Pool({
    ...connection,
    max,
    connectionTimeoutMillis: waitMs,
    idleTimeoutMillis: 900_000,
    keepAlive: true,
  });
  return pool.on("error", ignore).on("connect", (client) => client.on("error", ignore));
}

/** After a failure the connection is closed, which undoes its transaction and frees its locks. */
export async function withConnection<T>(pool: pg.Pool, work: (client: pg.PoolClient) => Promise<T>): Promise<T> {
  const client = await pool.connect();
  try {
    const result = await work(client);
    client.release();
    return result;
  } catch (error) {
    client.release(true);
    throw error;
  }
}

/** Citus then sends its workers the whole text of each query that has a SET, so BEGIN must stand in an earlier one. */
export const SHARE_SETTINGS = "set local citus.propagate_set_commands = local";

/** Settings for this transaction alone, so that they also hold behind a pooler and on a user's own server. */
export const ANALYTIC_SETTINGS = `
  set local jit = off;
  set local work_mem = '64MB';
  set local enable_mergejoin = off;
  set local random_page_cost = 1.1;
  set local extra_float_digits = 1`;

export async function transaction<T>(client: pg.ClientBase, work: () => Promise<T>): Promise<T> {
  await client.query(`begin isolation level read committed; ${SHARE_SETTINGS}`);
  await client.query(ANALYTIC_SETTINGS);
  const result = await work();
  await client.query("commit");
  return result;
}

export const inTransaction = <T>(pool: pg.Pool, work: (client: pg.PoolClient) => Promise<T>): Promise<T> =>
  withConnection(pool, (client) => transaction(client, () => work(client)));
