import { sql } from "drizzle-orm";
import pg from "pg";
import { execute } from "./connections.ts";
import { isUnavailable } from "./unavailable.ts";

export interface Pools {
  /** For writes and upkeep. */
  pool: pg.Pool;
  /** For questions alone, so that they cannot starve ingest. */
  readPool: pg.Pool;
  connection: pg.ClientConfig;
  /** The server was a standby when the store was opened. */
  isReplica: boolean;
}

interface ServerFacts {
  isReplica: boolean;
  /** The lower of the role's and the database's, if either has one. */
  connectionLimit: number | null;
}

const WRITE_CONNECTIONS = 8;
/** An upgrade holds two locks, which take two connections each, and works on one more. */
const FEWEST_WRITE_CONNECTIONS = 5;
const IDLE_MS = 900_000;
/** Under a limit, an idle connection may be the one that another process is waiting for. */
const IDLE_MS_UNDER_LIMIT = 3000;
const NO_TLS = "The server does not support SSL connections";

// A lost connection fails the statement that is using it; its "error" event must not also end the process.
const ignore = (): void => {};

function createPool(connection: pg.ClientConfig, max: number, waitMs: number): pg.Pool {
  const pool = new pg.Pool({
    ...connection,
    max,
    connectionTimeoutMillis: waitMs,
    idleTimeoutMillis: IDLE_MS,
    keepAlive: true,
  });
  return pool.on("error", ignore).on("connect", (client) => client.on("error", ignore));
}

async function readServerFacts(pool: pg.Pool): Promise<ServerFacts> {
  const [facts] = await execute<ServerFacts>(
    pool,
    sql`select pg_is_in_recovery() as "isReplica", least(nullif(rolconnlimit, -1), nullif(datconnlimit, -1)) as "connectionLimit"
      from pg_roles, pg_database where rolname = session_user and datname = current_database()`,
  );
  return facts as ServerFacts;
}

/** Shrinks the pools, so that questions and writes together stay within the limit. */
function keepWithin(limit: number, { options: writes }: pg.Pool, { options: reads }: pg.Pool): void {
  if (writes.max + reads.max > limit) {
    writes.max = Math.min(writes.max, Math.max(FEWEST_WRITE_CONNECTIONS, limit - reads.max, Math.floor(limit / 2)));
    reads.max = Math.min(reads.max, Math.max(1, limit - writes.max));
  }
  writes.idleTimeoutMillis = IDLE_MS_UNDER_LIMIT;
  reads.idleTimeoutMillis = IDLE_MS_UNDER_LIMIT;
}

/** One error for all the attempts. A server without TLS is no cause when a plain attempt failed too. */
function combine(failures: Error[]): Error | undefined {
  const causes = failures.filter(({ message }) => failures.length === 1 || message !== NO_TLS);
  const messages = new Set(causes.map(({ message }) => message));
  return messages.size > 1 ? new Error([...messages].join("; then: "), { cause: causes[0] }) : causes[0];
}

/** Connects in the first of the ways that works, and keeps to that one. */
export async function openPools(attempts: pg.ClientConfig[], readConnections: number): Promise<Pools> {
  const failures: Error[] = [];
  for (const attempt of attempts) {
    const connection = { fallback_application_name: "auditgraph", ...attempt };
    const pool = createPool(connection, WRITE_CONNECTIONS, 10_000);
    try {
      const { isReplica, connectionLimit } = await readServerFacts(pool);
      const readPool = createPool(connection, readConnections, 60_000);
      if (connectionLimit !== null) keepWithin(connectionLimit, pool, readPool);
      return { pool, readPool, connection, isReplica };
    } catch (error) {
      await pool.end();
      // A server that is down or full has not refused TLS, so this is no reason to go without.
      if (isUnavailable(error)) throw error;
      failures.push(error as Error);
    }
  }
  throw combine(failures);
}
