const NETWORK_CODES = ["ECONNREFUSED", "ECONNRESET", "EPIPE", "ETIMEDOUT", "ENOTFOUND", "EAI_AGAIN", "EHOSTUNREACH"];
// PostgreSQL's classes: connection exception, insufficient resources, and shutting down or starting.
const SQL_STATES = /^(08(?!P01)|53|57P0)/;
// pg gives these without a code.
const MESSAGES = /^(Connection terminated|timeout exceeded when trying to connect|Client (has encountered|was closed))/;

// Citus passes on the loss of a worker in libpq's words, as an internal error.
const LOST_WORKER =
  /^(SSL SYSCALL error|SSL connection has been closed|server closed the connection|connection not open|failed to (complete )?COPY)/;

/** A failure of our own finding that `isUnavailable` accepts. */
export class UnavailableError extends Error {
  readonly code = "UNAVAILABLE";
}

/** The database is down, full or out of reach, so that the same work may succeed later. */
export function isUnavailable(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { code = "", syscall } = error as NodeJS.ErrnoException;
  const isDown = syscall === "connect" || NETWORK_CODES.includes(code) || SQL_STATES.test(code);
  if (["XX000", "58030"].includes(code) && LOST_WORKER.test(error.message)) return true;
  return isDown || code === "UNAVAILABLE" || MESSAGES.test(error.message) || isUnavailable(error.cause);
}
