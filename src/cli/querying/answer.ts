import { type DocumentNode, GraphQLError, getOperationAST, parse, validate } from "graphql";
import { type Context, createContext } from "../../graphql/execution/context.ts";
import { executeOperation, type OperationResult } from "../../graphql/execution/execute-operation.ts";
import { withHint } from "../../graphql/execution/hints.ts";
import { type Operation, resolveSelection } from "../../graphql/execution/selection.ts";
import { schema } from "../../graphql/schema.ts";
import { queryRows } from "../../server/csv/query-rows.ts";
import { toCsv } from "../../server/csv/to-csv.ts";
import type { Store } from "../../store/store.ts";
import { describeFailure, UsageError } from "../failure.ts";
import { print, printable, printCsv, printJson, say } from "../output/terminal.ts";

export interface QueryOptions {
  format: "table" | "json" | "csv";
  variables?: Record<string, unknown>;
  operation?: string;
  explain?: boolean;
}

/** Prints the answer, and says whether it came without errors. */
export async function answer(
  store: Store,
  source: string,
  options: QueryOptions,
  signal: AbortSignal,
): Promise<boolean> {
  const traces: Context["trace"][] = [];
  const context = (): Context => {
    const created = createContext({ store, signal });
    if (options.explain) traces.push(created.trace);
    return created;
  };

  let result: OperationResult;
  try {
    const operation = { document: parse(source), operationName: options.operation, variables: options.variables };
    const errors = validate(schema, operation.document);
    checkOperation(operation.document, options.operation);
    result = errors.length > 0 ? { errors } : await run(operation, options.format, context);
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    result = { errors: [error] };
  }

  for (const error of result.errors ?? []) error.message = withHint(error.message);
  const trace = traces.flat();
  if (options.format === "json") {
    await printJson(options.explain ? { ...result, extensions: { ...result.extensions, explain: trace } } : result);
  } else {
    for (const { name, sources, ms, sql } of trace)
      say(`\n-- ${name}: ${ms.toFixed(1)} ms, from ${sources.join(", ")}\n${sql}`);
    for (const error of result.errors ?? []) say(`error: ${describeError(error)}`);
  }
  for (const { message } of result.extensions?.warnings ?? []) say(`warning: ${printable(message)}`);
  return !result.errors;
}

/** Runs a valid operation, and prints its rows unless the format is JSON. */
async function run(
  operation: Operation,
  format: QueryOptions["format"],
  context: () => Context,
): Promise<OperationResult> {
  const { document, operationName, variables } = operation;
  if (format === "csv") {
    const rows = queryRows({ source: document, operationName, variables, context });
    await printCsv(toCsv(rows));
    return { extensions: { warnings: rows.warnings } };
  }
  const result = await executeOperation({
    schema,
    document,
    operationName,
    variableValues: variables,
    contextValue: context(),
  });
  if (format === "table" && result.data) {
    const { formatTables } = await import("./tables.ts");
    await print(formatTables(resolveSelection(schema, operation), result.data));
  }
  return result;
}

function checkOperation(document: DocumentNode, name: string | undefined): void {
  const operation = getOperationAST(document, name);
  if (operation?.operation === "subscription") throw new UsageError("A subscription needs `auditgraph serve`.");
  const names = document.definitions.flatMap((node) => (node.kind === "OperationDefinition" && node.name?.value) || []);
  if (!operation && names.length > 0) throw new UsageError(`--operation must be one of ${names.join(", ")}.`);
}

function describeError(error: GraphQLError): string {
  // The message of a resolver's failure can hold a whole SQL statement. Other errors say where the fault is.
  const reason = error.path ? describeFailure(error.originalError ?? error) : error.message;
  const [place] = error.locations ?? [];
  return `${reason}${place ? ` (line ${place.line}, column ${place.column})` : ""}`;
}
