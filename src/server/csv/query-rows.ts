import { type DocumentNode, execute, getOperationAST, parse, validate } from "graphql";
import type { Context } from "../../graphql/execution/context.ts";
import { type Operation, resolveSelection } from "../../graphql/execution/selection.ts";
import { schema } from "../../graphql/schema.ts";
import { ApiError } from "../../model/errors.ts";
import { type Layout, layoutOf, valueAt } from "./layout.ts";
import { PAGE_INFO_KEY, pageQuery } from "./page-query.ts";

/** Values by dotted column name. */
export type Row = Record<string, unknown>;

export interface Rows extends AsyncIterable<Row> {
  /** From the query, so known even when there is no row. */
  columns: string[];
}

interface RowsRequest extends Omit<Operation, "document"> {
  source: string | DocumentNode;
  /** Called for each page, so that nothing cached for one outlives it. */
  context: () => Context;
}

/**
 * Runs a query with at most one list, and gives one flat row for each item: of a connection, all of them.
 * A query that is invalid or is no table throws at once; any error in a response throws from the iterator.
 */
export function queryRows(request: RowsRequest): Rows {
  const document = typeof request.source === "string" ? parse(request.source) : request.source;
  const [invalid] = validate(schema, document);
  if (invalid) throw invalid;
  const type = getOperationAST(document, request.operationName)?.operation ?? "query";
  if (type !== "query") throw new ApiError("BAD_USER_INPUT", `A table needs a query, but this is a ${type}.`);
  const layout = layoutOf(resolveSelection(schema, { ...request, document }));
  return {
    columns: layout.columns.map((column) => column.name),
    [Symbol.asyncIterator]: () => readRows(request, document, layout),
  };
}

async function* readRows(request: RowsRequest, document: DocumentNode, layout: Layout): AsyncGenerator<Row> {
  const { connection } = layout;
  let cursor: string | undefined;
  let now: bigint | undefined;
  do {
    const context = request.context();
    // Or a range such as "now-7d" would move while the pages are read.
    now ??= context.reader.rules.now;
    context.reader.rules.now = now;
    const { data, errors } = await execute({
      schema,
      document: connection ? pageQuery(document, connection.field, cursor) : document,
      operationName: request.operationName,
      variableValues: request.variables,
      contextValue: context,
    });
    if (errors) throw errors[0];
    const items = layout.listPath ? ((valueAt(data, layout.listPath) ?? []) as unknown[]) : [data];
    for (const item of items) {
      yield Object.fromEntries(
        layout.columns.map(({ name, path, inItem }) => [name, valueAt(inItem ? item : data, path)]),
      );
    }
    const page = connection && (valueAt(data, [...connection.path, PAGE_INFO_KEY]) as PageInfo | null);
    cursor = page?.hasNextPage ? page.endCursor : undefined;
  } while (cursor);
}

interface PageInfo {
  hasNextPage: boolean;
  endCursor: string;
}
