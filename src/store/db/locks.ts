import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { type SQL, sql } from "drizzle-orm";
import type pg from "pg";
import { execute, inTransaction, transactionGuards, withConnection } from "./connections.ts";
import { intLiteral } from "./sql.ts";
import { UnavailableError } from "./unavailable.ts";

const NAMESPACE = 0x61756469;

/**
 * Advisory locks, which coordinate every process on a database, older releases included. So their numbers never
 * change. Whoever takes several takes them in this order.
 */
const LOCKS = {
  migrations: 1,
  /** Held while days are judged. */
  findings: 7,
  /** Held while rollups are rebuilt. */
  upkeep: 2,
  /** Shared by writers; held alone while activities or dictionary entries are deleted. */
  writes: 3,
  dictionaries: 4,
  partitions: 5,
  tokens: 6,
} as const;

type Lock = keyof typeof LOCKS;
const idOf = (name: Lock): SQL => sql.raw(`${NAMESPACE}, ${LOCKS[name]}`);
/** Held by each transaction that works under `withLock`, so that the next holder waits for it to end. */
const workIdOf = (name: Lock): SQL => sql.raw(`${NAMESPACE}, ${-LOCKS[name]}`);

const RETRY_MS = 100;

/** The locks that `withLock` holds for a client. Asking for one of them again would wait for ever. */
const heldFor = new WeakMap<pg.ClientBase, Lock[]>();

/** Holds a lock alone until the transaction ends. */
export async function lock(client: pg.ClientBase, name: Lock): Promise<void> {
  if (!heldFor.get(client)?.includes(name)) await execute(client, sql`select pg_advisory_xact_lock(${idOf(name)})`);
}

/** Shares a lock until the transaction ends. */
export async function shareLock(client: pg.ClientBase, name: Lock): Promise<void> {
  if (heldFor.get(client)?.includes(name)) return;
  await execute(client, sql`select pg_advisory_xact_lock_shared(${idOf(name)})`);
}

async function isTrue(client: pg.ClientBase, condition: SQL): Promise<boolean> {
  const [row] = await execute<{ holds: boolean }>(client, sql`select ${condition} as holds`);
  return row?.holds === true;
}

/** Each of the client's transactions first checks that the holder's connection, which locked `holderId`, is alive. */
async function workUnder<T>(client: pg.ClientBase, names: Lock[], holderId: SQL, work: () => Promise<T>): Promise<T> {
  heldFor.set(client, names);
  transactionGuards.set(client, async () => {
    for (const name of names) await execute(client, sql`select pg_advisory_xact_lock(${workIdOf(name)})`);
    if (await isTrue(client, sql`pg_try_advisory_xact_lock_shared(${holderId})`)) {
      throw new UnavailableError(`The connection that held the ${names[0]} lock was lost.`);
    }
  });
  try {
    return await work();
  } finally {
    heldFor.delete(client);
    transactionGuards.delete(client);
  }
}

/**
 * Holds one lock or several across many transactions of the client that `work` is given.
 *
 * A pooler keeps a session only for a transaction, so a second connection holds the locks in an idle one. That has
 * neither a snapshot nor a transaction id, so it does not hold back vacuum. A statement that waits does have a
 * snapshot, so the first lock is tried at intervals. The signal ends that wait.
 */
export async function withLock<T>(
  pool: pg.Pool,
  locks: Lock | [Lock, ...Lock[]],
  work: (client: pg.PoolClient) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const [first, ...others] = typeof locks === "string" ? [locks] : locks;
  const holderId = sql`${intLiteral(randomBytes(8).readBigInt64BE())}::bigint`;
  for (; ; await sleep(RETRY_MS, undefined, { signal })) {
    const done = await inTransaction(pool, async (holder) => {
      if (!(await isTrue(holder, sql`pg_try_advisory_xact_lock(${idOf(first)})`))) return undefined;
      for (const name of others) await lock(holder, name);
      await execute(holder, sql`select pg_advisory_xact_lock(${holderId})`);
      const names = [first, ...others];
      return { result: await withConnection(pool, (client) => workUnder(client, names, holderId, () => work(client))) };
    });
    if (done) return done.result;
  }
}
