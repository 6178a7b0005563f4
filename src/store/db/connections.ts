// Every statement runs in a transaction that `begin` has started, and nothing is left on the session afterwards.
import { setTimeout as sleep } from "node:timers/promises";
import type { SQL } from "drizzle-orm";
import { drizzle, type NodePgDatabase } from "drizzle-orm/node-postgres";
import { PgDialect } from "drizzle-orm/pg-core";
import pg from "pg";
import { CONDITIONAL_SETTINGS, LOCAL_SETTINGS, SHARE_SETTINGS_WITH_WORKERS } from "./settings.ts";

const CASING = { casing: "snake_case" } as const;
const dialect = new PgDialect(CASING);

export const render = (statement: SQL): { sql: string; params: unknown[] } => dialect.sqlToQuery(statement);

const TOO_MANY_CONNECTIONS = "53300";
const RETRY_MS = 250;

/** Takes a connection from the pool. If the server has none to spare, it waits as it would for a full pool. */
export async function connect(pool: pg.Pool): Promise<pg.PoolClient> {
  for (const deadline = performance.now() + (pool.options.connectionTimeoutMillis ?? 0); ; await sleep(RETRY_MS)) {
    try {
      return await pool.connect();
    } catch (error) {
      if ((error as pg.DatabaseError).code !== TOO_MANY_CONNECTIONS || performance.now() > deadline) throw error;
    }
  }
}

/** After a failure the connection is closed, which undoes its transaction and frees its locks. */
export async function withConnection<T>(pool: pg.Pool, work: (client: pg.PoolClient) => Promise<T>): Promise<T> {
  const client = await connect(pool);
  try {
    const result = await work(client);
    client.release();
    return result;
  } catch (error) {
    client.release(true);
    throw error;
  }
}

/** What must succeed at the start of each of a client's transactions. `withLock` sets it. */
export const transactionGuards = new WeakMap<pg.ClientBase, () => Promise<void>>();

type TransactionMode = "read committed" | "repeatable read read only";

export async function begin(client: pg.ClientBase, mode: TransactionMode): Promise<void> {
  // Two queries, because Citus must not pass BEGIN on to its workers.
  await client.query(`begin isolation level ${mode}; ${CONDITIONAL_SETTINGS}; ${SHARE_SETTINGS_WITH_WORKERS}`);
  await client.query(LOCAL_SETTINGS);
  await transactionGuards.get(client)?.();
}

/** If the client is in a transaction already, the work becomes part of that one. */
export async function transaction<T>(client: pg.ClientBase, work: () => Promise<T>): Promise<T> {
  if (client.getTransactionStatus() !== "I") return work();
  try {
    await begin(client, "read committed");
    const result = await work();
    await client.query("commit");
    return result;
  } catch (error) {
    await client.query("rollback").catch(() => {});
    throw error;
  }
}

export const inTransaction = <T>(pool: pg.Pool, work: (client: pg.PoolClient) => Promise<T>): Promise<T> =>
  withConnection(pool, (client) => transaction(client, () => work(client)));

function query(on: pg.ClientBase | pg.Pool, text: string | pg.QueryConfig, values: unknown[]): Promise<pg.QueryResult> {
  if (on instanceof pg.Pool) return inTransaction(on, (client) => client.query(text, values));
  return transaction(on, () => on.query(text, values));
}

/**
 * Runs a statement in the client's transaction, or else in one of its own.
 * Unlike Drizzle's own execute, its errors never quote parameters, which hold text from the logs.
 */
export async function execute<Row = Record<string, unknown>>(
  on: pg.ClientBase | pg.Pool,
  statement: SQL,
): Promise<Row[]> {
  const { sql: text, params } = render(statement);
  return (await query(on, text, params)).rows;
}

/** Drizzle's own transactions would lack our settings, so they are left out. */
export type QueryBuilder = Omit<NodePgDatabase, "transaction">;

/** Drizzle's query builder, whose statements run as those of `execute` do. */
export function queryBuilder(on: pg.ClientBase | pg.Pool): QueryBuilder {
  const client = { query: (config: pg.QueryConfig, values: unknown[]) => query(on, config, values) };
  return drizzle({ client: client as pg.Client, ...CASING });
}
