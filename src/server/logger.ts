import { DrizzleQueryError } from "drizzle-orm";
import pg from "pg";
import { type Logger, pino } from "pino";

/**
 * PostgreSQL's messages quote only names, except in these classes: data exceptions, syntax errors, errors raised
 * by functions, and internal errors, as which Citus passes on those of its workers.
 */
const MAY_QUOTE_VALUES = /^(22|42601|P0|XX000)/;

export function createLogger(): Logger {
  return pino(
    { base: undefined, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    process.stderr,
  );
}

/** An error without the values that it quotes, which can come from a logged statement or a variable. */
export function loggable(error: unknown): object {
  // Drizzle's message lists every parameter.
  if (error instanceof DrizzleQueryError) return loggable(error.cause);
  // A refused connection to a name with several addresses has no message of its own.
  if (error instanceof AggregateError && !error.message) return loggable(error.errors[0]);
  if (!(error instanceof Error)) return { type: typeof error };
  const isSafe = error instanceof pg.DatabaseError && !MAY_QUOTE_VALUES.test(error.code ?? "");
  const frames = error.stack?.replace(error.message, "").split("\n").slice(1);
  return {
    type: error.constructor.name,
    code: "code" in error ? error.code : undefined,
    message: isSafe ? error.message : error.message.replace(/["'«»].*["'«»]/s, "…"),
    hint: isSafe ? error.hint : undefined,
    stack: frames?.map((frame) => frame.trim()),
  };
}
