import { type ExecutionResult, GraphQLError } from "graphql";
import type { Context } from "../../graphql/execution/context.ts";
import type { Exchange } from "../http/exchange.ts";
import { toRefusal } from "../http/to-refusal.ts";

/** The result as the client gets it: errors coded or masked, and the trace if one is given. */
export function presentResult(result: ExecutionResult, exchange: Exchange, trace?: Context["trace"]): ExecutionResult {
  return {
    ...result,
    ...(result.errors && { errors: result.errors.map((error) => presentError(error, exchange)) }),
    ...(trace && { extensions: { ...result.extensions, explain: explain(trace, exchange) } }),
  };
}

function presentError(error: GraphQLError, exchange: Exchange): GraphQLError {
  const { message, code, status, headers } = toRefusal(error, exchange);
  const { nodes, source, positions, path } = error;
  // Yoga sets the status from `http`. With `spec`, a client that accepts only application/json gets 200 instead.
  let http = error.extensions?.http;
  if (status === 429 || status === 503) http = { status, headers };
  else if (error.extensions?.code === "BAD_REQUEST") http = { ...Object(http), spec: false };
  else if (!path) http ??= { status, spec: status === 400 };
  return new GraphQLError(message, { nodes, source, positions, path, extensions: { code, ...(http ? { http } : {}) } });
}

/** SQL can hold the token's filter and values looked up for it, so only a token that may read everything gets it. */
function explain(trace: Context["trace"], { token }: Exchange): object[] {
  if (!token || (token.scopes.includes("statements") && token.filter === null)) return trace;
  return trace.map(({ name, sources, ms }) => ({ name, sources, ms }));
}
