import { type DocumentNode, parse, type Source } from "graphql";
import { ApiError } from "../../model/errors.ts";
import { checkQueryShape } from "../limits/query-shape.ts";
import type { Settings } from "../settings.ts";

/** Every place that an error points to is found by counting lines from the top, which a long query makes too slow. */
const LONGEST_WITH_LOCATIONS = 32_000;

export function parseQuery(source: string | Source, settings: Settings): DocumentNode {
  const noLocation = (typeof source === "string" ? source : source.body).length > LONGEST_WITH_LOCATIONS;
  const document = withinStack("The query is", () => parse(source, { noLocation }));
  checkQueryShape(document, settings);
  return document;
}

/** GraphQL's parser and its coercion of variables recurse, and meet absurd nesting before any limit of ours does. */
export function withinStack<Result>(subject: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError) throw new ApiError("LIMIT_EXCEEDED", `${subject} nested too deeply to be read.`);
    throw error;
  }
}
