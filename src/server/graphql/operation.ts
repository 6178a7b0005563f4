import { getOperationAST } from "graphql";
import { type Context, createContext } from "../../graphql/execution/context.ts";
import { type Operation, resolveSelection } from "../../graphql/execution/selection.ts";
import { schema } from "../../graphql/schema.ts";
import type { Store } from "../../store/store.ts";
import { checkOwnOrigin } from "../access/origins.ts";
import type { Exchange } from "../http/exchange.ts";
import { checkEstimatedRows } from "../limits/estimated-rows.ts";
import { queryLimitsOf } from "../settings.ts";
import { refuseStackOverflow } from "./parse-query.ts";

/** Notes a valid operation for the log, and checks its variables and its size. */
export function admitOperation(exchange: Exchange, operation: Operation): void {
  const { notes, settings } = exchange;
  const definition = getOperationAST(operation.document, operation.operationName);
  if (definition?.operation === "mutation") checkOwnOrigin(exchange);
  notes.operation = definition?.name?.value.slice(0, 100);
  const selection = refuseStackOverflow("A variable is", () => resolveSelection(schema, operation));
  notes.fields = [...new Set(selection.map((field) => field.name))];
  checkEstimatedRows(selection, settings);
}

/** A context that is restricted to what the exchange's token may see. */
export function contextOf(store: Store, { token, settings, controller }: Exchange): Context {
  return createContext({
    store,
    filter: token?.filter ?? undefined,
    canReadStatements: token?.scopes.includes("statements") ?? true,
    reviewer: !token || token.scopes.includes("review") ? { name: token?.name ?? null } : null,
    limits: queryLimitsOf(settings),
    signal: controller.signal,
  });
}
