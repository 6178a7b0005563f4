export const EXIT = { done: 0, failed: 1, usage: 2, someRejected: 3 } as const;

export class UsageError extends Error {}

export function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  // A refused connection to a name with several addresses has no message of its own.
  if (error instanceof AggregateError && !error.message) return describeFailure(error.errors[0]);
  // Drizzle's wrapper prints the whole statement and its values; the reason is in the cause.
  if ("query" in error && error.cause) return describeFailure(error.cause);
  // Citus names the node that failed only in the error's context.
  const node = "where" in error && /while executing command on (\S+)/.exec(String(error.where))?.[1];
  return node ? `${error.message} (on ${node})` : error.message;
}

/** Runs a check of what the user typed, and reports its failure as wrong usage of that option. */
export function checkOption<T>(flag: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw new UsageError(`${flag}: ${describeFailure(error)}`);
  }
}
