// Every way in (/graphql, /csv and the command line) runs operations through here.

import { type ExecutionArgs, type ExecutionResult, execute, GraphQLError, subscribe } from "graphql";
import { ApiError } from "../../model/errors.ts";
import { findPatternFaults } from "../../query/answers/pattern-faults.ts";
import type { Reader } from "../../query/run/reader.ts";
import type { Context } from "../builder.ts";
import { type GivenFilter, givenFilters } from "./given-filters.ts";
import { resolveSelection } from "./selection.ts";
import { findWarnings, type Warning } from "./warnings.ts";

export interface OperationResult extends ExecutionResult {
  extensions?: { warnings?: Warning[] };
}

const readerOf = ({ contextValue }: ExecutionArgs): Reader => (contextValue as Context).reader;

/** Finds the operation's filters, and has PostgreSQL try their patterns so that a resolver can name a bad one. */
async function checkFilters(args: ExecutionArgs): Promise<GivenFilter[]> {
  const reader = readerOf(args);
  try {
    const filters = givenFilters(
      resolveSelection(args.schema, { ...args, variables: args.variableValues }),
      reader.rules,
    );
    reader.rules.patternFaults = await findPatternFaults(
      reader,
      filters.map(({ filter }) => filter),
    );
    return filters;
  } catch (error) {
    // Execution meets the same bad variable, lost connection or excess of nesting, and reports it in its place.
    if (error instanceof GraphQLError || error instanceof ApiError || error instanceof RangeError) return [];
    throw error;
  }
}

/** Answers a valid query or mutation. Warnings, if there are any, are in `extensions.warnings`. */
export async function executeOperation(args: ExecutionArgs): Promise<OperationResult> {
  const filters = await checkFilters(args);
  const result = await execute(args);
  const warnings = await findWarnings(readerOf(args), filters);
  return warnings.length > 0 ? { ...result, extensions: { warnings } } : result;
}

export async function subscribeToOperation(args: ExecutionArgs): ReturnType<typeof subscribe> {
  await checkFilters(args);
  return subscribe(args);
}
