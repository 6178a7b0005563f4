import { type SQL, sql } from "drizzle-orm";
import type pg from "pg";
import { execute, withConnection } from "./connections.ts";

const NAMESPACE = 0x61756469;

/** Advisory locks, which coordinate every process on a database. Whoever takes several takes them in this order. */
const LOCKS = {
  migrations: 1,
  /** Held while rollups are rebuilt. */
  upkeep: 2,
  /** Shared by writers; held alone while activities or dictionary entries are deleted. */
  writes: 3,
  dictionaries: 4,
  partitions: 5,
} as const;

type Lock = keyof typeof LOCKS;
const idOf = (lock: Lock): SQL => sql.raw(`${NAMESPACE}, ${LOCKS[lock]}`);

/** These two last until the transaction ends. */
export const lock = (client: pg.ClientBase, name: Lock): Promise<unknown> =>
  execute(client, sql`select pg_advisory_xact_lock(${idOf(name)})`);
export const shareLock = (client: pg.ClientBase, name: Lock): Promise<unknown> =>
  execute(client, sql`select pg_advisory_xact_lock_shared(${idOf(name)})`);

/** Holds a lock across several transactions. */
export function withLock<T>(pool: pg.Pool, name: Lock, work: (client: pg.PoolClient) => Promise<T>): Promise<T> {
  return withConnection(pool, async (client) => {
    await execute(client, sql`select pg_advisory_lock(${idOf(name)})`);
    const result = await work(client);
    await execute(client, sql`select pg_advisory_unlock(${idOf(name)})`);
    return result;
  });
}
