import { assertInputType, coerceInputValue } from "graphql";
import { ApiError } from "../../model/errors.ts";
import { currentInstant } from "../../model/time.ts";
import { type Filter, readFilter } from "../../query/filter/filter.ts";
import { DEFAULT_QUERY_LIMITS } from "../../query/vocabulary/limits.ts";
import { withHint } from "../execution/hints.ts";
import { schema } from "../schema.ts";

/** Checks JSON from outside GraphQL as an ActivityFilter. */
export function parseFilter(json: unknown): Filter {
  const filter = coerceInputValue(json, assertInputType(schema.getType("ActivityFilter")), (path, _value, error) => {
    throw new ApiError(
      "BAD_USER_INPUT",
      `The filter is not valid${path.length > 0 ? ` at ${path.join(".")}` : ""}: ${withHint(error.message)}`,
    );
  }) as Filter | null;
  if (!filter) throw new ApiError("BAD_USER_INPUT", "The filter is null, but must be an object.");
  readFilter(filter, { now: currentInstant(), limits: DEFAULT_QUERY_LIMITS, canReadStatements: true });
  return filter;
}
