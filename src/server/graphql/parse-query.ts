import { type DocumentNode, parse, type Source } from "graphql";
import { ApiError } from "../../model/errors.ts";
import { checkQueryShape } from "../limits/query-shape.ts";
import type { Settings } from "../settings.ts";

/** GraphQL locates each error by counting lines from the top. That is too slow for a query longer than this. */
const LONGEST_WITH_LOCATIONS = 32_000;

export function parseQuery(source: string | Source, settings: Settings): DocumentNode {
  const noLocation = (typeof source === "string" ? source : source.body).length > LONGEST_WITH_LOCATIONS;
  const document = refuseStackOverflow("The query is", () => parse(source, { noLocation }));
  checkQueryShape(document, settings);
  return document;
}

/** GraphQL parses and coerces by recursion, so very deep nesting overflows the stack before our limits are checked. */
export function refuseStackOverflow<Result>(subject: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError) throw new ApiError("LIMIT_EXCEEDED", `${subject} nested too deeply to be read.`);
    throw error;
  }
}
