import { DrizzleQueryError } from "drizzle-orm";
import { type Logger, pino } from "pino";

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
  if (!(error instanceof Error)) return { type: typeof error };
  const frames = error.stack?.replace(error.message, "").split("\n").slice(1);
  return {
    type: error.constructor.name,
    code: "code" in error ? error.code : undefined,
    message: error.message.replace(/["'].*["']/s, "…"),
    stack: frames?.map((frame) => frame.trim()),
  };
}
