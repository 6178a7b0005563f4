const NETWORK_CODES = ["ECONNREFUSED", "ECONNRESET", "EPIPE", "ETIMEDOUT", "ENOTFOUND", "EAI_AGAIN", "EHOSTUNREACH"];
// PostgreSQL's classes: connection exception, insufficient resources, and shutting down or starting.
// A replica gives 40001 when it cancels a statement in order to catch up.
const SQL_STATES = /^(08(?!P01)|53|57P0|40001)/;
// PgBouncer gives all its own errors the code of a protocol violation, so they are told apart by their messages.
const POOLER_MESSAGES =
  /^(server conn crashed|server login has been failing|(query_wait|client_login)_timeout|no more connections allowed|pgbouncer cannot connect|server shutting down)/;
// pg gives these without a code.
const MESSAGES = /^(Connection terminated|timeout exceeded when trying to connect|Client (has encountered|was closed))/;

// Citus passes on the loss of a worker in libpq's words, as an internal error.
const LOST_WORKER =
  /^(SSL SYSCALL error|SSL connection has been closed|server closed the connection|connection not open|failed to (complete )?COPY)/;

/** A failure that we detect ourselves, and after which the same work may succeed. */
export class UnavailableError extends Error {
  readonly code = "UNAVAILABLE";
}

/** The database is down, full or out of reach, so that the same work may succeed later. */
export function isUnavailable(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { code = "", syscall } = error as NodeJS.ErrnoException;
  const isDown = syscall === "connect" || NETWORK_CODES.includes(code) || SQL_STATES.test(code);
  if (["XX000", "58030"].includes(code) && LOST_WORKER.test(error.message)) return true;
  if (code === "08P01" && POOLER_MESSAGES.test(error.message)) return true;
  return isDown || code === "UNAVAILABLE" || MESSAGES.test(error.message) || isUnavailable(error.cause);
}
