import { GraphQLError } from "graphql";
import { withHint } from "../../graphql/execution/hints.ts";
import { ApiError } from "../../model/errors.ts";
import { isUnavailable } from "../../store/db/unavailable.ts";
import { loggable } from "../logger.ts";
import type { Exchange } from "./exchange.ts";
import { Refusal } from "./refusal.ts";

const STATUS_OF_CODE: Record<ApiError["code"], number> = {
  BAD_USER_INPUT: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  LIMIT_EXCEEDED: 400,
  TIMEOUT: 504,
  UNAVAILABLE: 503,
};

/** Decides what the client may know of an error. Whatever is not expected is logged and masked. */
export function toRefusal(error: unknown, exchange: Exchange): Refusal {
  const refusal = expectedRefusal(error, exchange) ?? unexpectedRefusal(error, exchange);
  exchange.notes.code ??= refusal.code;
  return refusal;
}

function expectedRefusal(error: unknown, exchange: Exchange): Refusal | undefined {
  const cause = rootCause(error);
  if (cause instanceof Refusal) return cause;
  if (cause instanceof ApiError || cause instanceof GraphQLError) {
    const given = String(cause.extensions.code);
    const code = Object.hasOwn(STATUS_OF_CODE, given) ? (given as ApiError["code"]) : "BAD_USER_INPUT";
    if (code === "UNAVAILABLE" && cause.cause) logDatabaseFailure(cause.cause, exchange);
    // The outer message also says which variable or argument is meant.
    return new Refusal(STATUS_OF_CODE[code], { code, message: withHint((error as Error).message) });
  }
  if (isUnavailable(cause)) {
    logDatabaseFailure(cause, exchange);
    return new Refusal(503, { code: "UNAVAILABLE", message: "The database cannot be reached. Try again shortly." });
  }
  return undefined;
}

/** Once for each request, although each of its fields may fail. */
function logDatabaseFailure(error: unknown, { logger, token, notes }: Exchange): void {
  if (notes.code === "UNAVAILABLE") return;
  logger.error({ token: token?.name, operation: notes.operation, error: loggable(error) }, "database unavailable");
}

function unexpectedRefusal(error: unknown, { controller, logger, token, notes }: Exchange): Refusal {
  // Work that was cancelled fails in many ways, none of them a fault.
  if (controller.signal.reason instanceof Refusal) return controller.signal.reason;
  logger.error({ token: token?.name, operation: notes.operation, error: loggable(rootCause(error)) }, "internal error");
  return new Refusal(500, { code: "INTERNAL_SERVER_ERROR", message: "Unexpected error. The server's log has more." });
}

function rootCause(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? rootCause(error.originalError) : error;
}
