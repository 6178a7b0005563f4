import { type DocumentNode, execute, getOperationAST, parse, validate } from "graphql";
import type { Context } from "../../graphql/execution/context.ts";
import { executeOperation, type OperationResult } from "../../graphql/execution/execute-operation.ts";
import { type Operation, resolveSelection } from "../../graphql/execution/selection.ts";
import type { Warning } from "../../graphql/execution/warnings.ts";
import { schema } from "../../graphql/schema.ts";
import { ApiError } from "../../model/errors.ts";
import { layoutOf, type TableLayout, valueAt } from "./layout.ts";
import { PAGE_INFO_KEY, pageQuery } from "./page-query.ts";

/** Values by dotted column name. */
export type CsvRow = Record<string, unknown>;

export interface CsvRows extends AsyncIterable<CsvRow> {
  /** These come from the query, so they are known even when there is no row. */
  columns: string[];
  /** Complete once the first row has come, or the rows have ended. */
  warnings: Warning[];
}

interface RowsRequest extends Omit<Operation, "document"> {
  source: string | DocumentNode;
  /** Called for each page, so that nothing cached for one outlives it. */
  context: () => Context;
}

/**
 * Runs a query with at most one list, and gives one flat row for each item. A connection is read to its end.
 * A query that is invalid or cannot be a table throws at once. An error in a response throws from the iterator.
 */
export function queryRows(request: RowsRequest): CsvRows {
  const document = typeof request.source === "string" ? parse(request.source) : request.source;
  const [invalid] = validate(schema, document);
  if (invalid) throw invalid;
  const type = getOperationAST(document, request.operationName)?.operation ?? "query";
  if (type !== "query") throw new ApiError("BAD_USER_INPUT", `A table needs a query, but this is a ${type}.`);
  const layout = layoutOf(resolveSelection(schema, { ...request, document }));
  const warnings: Warning[] = [];
  return {
    warnings,
    columns: layout.columns.map((column) => column.name),
    [Symbol.asyncIterator]: () => readRows(request, document, layout, warnings),
  };
}

async function* readRows(
  request: RowsRequest,
  document: DocumentNode,
  layout: TableLayout,
  warnings: Warning[],
): AsyncGenerator<CsvRow> {
  const { connection } = layout;
  let cursor: string | undefined;
  let now: bigint | undefined;
  do {
    const context = request.context();
    // All pages share one "now", so that a range such as "now-7d" does not move while they are read.
    now ??= context.reader.rules.now;
    context.reader.rules.now = now;
    // Later pages would only find the same warnings again.
    const { data, errors, extensions }: OperationResult = await (cursor ? execute : executeOperation)({
      schema,
      document: connection ? pageQuery(document, connection.field, cursor) : document,
      operationName: request.operationName,
      variableValues: request.variables,
      contextValue: context,
    });
    if (errors) throw errors[0];
    warnings.push(...(extensions?.warnings ?? []));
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
