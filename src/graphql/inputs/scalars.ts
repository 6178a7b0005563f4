import { GraphQLError, Kind, print, type ValueNode } from "graphql";
import type { ApiError } from "../../model/errors.ts";
import { currentInstant, formatInstant } from "../../model/time.ts";
import type { InstantInput } from "../../query/filter/filter.ts";
import { parseInterval } from "../../query/time/calendar.ts";
import { parseInstant } from "../../query/time/instant.ts";
import { builder } from "../builder.ts";

/** Parses variables and literals alike. Errors become GraphQLErrors, because GraphQL drops the code of any other. */
function parsers<T>(parse: (value: unknown) => T): { parseValue(value: unknown): T; parseLiteral(node: ValueNode): T } {
  const read = (value: unknown, nodes?: ValueNode): T => {
    try {
      return parse(value);
    } catch (error) {
      const { message, extensions } = error as ApiError;
      throw new GraphQLError(message, { nodes, extensions });
    }
  };
  return {
    parseValue: (value) => read(value),
    parseLiteral: (node) => read(node.kind === Kind.STRING ? node.value : print(node), node),
  };
}

builder.scalarType("DateTime", {
  description: `An instant. Written as RFC 3339 in UTC with milliseconds: "2026-10-15T08:30:00.123Z".
Read, to the nanosecond, from RFC 3339, the log's own time format, epoch milliseconds or seconds (ten digits),
a date ("2026-10-15" or "20261015"), a local time ("2026-10-15T08:30"), "now", "now-7d" (s, m, h, d, w, mo, y),
or a rounding down ("now/d", "now-1w/w"). These are in UTC, unless a zone follows: "now/d[Europe/Paris]".`,
  serialize: (nanos) => formatInstant(BigInt(nanos)),
  ...parsers((value) => {
    parseInstant(value, currentInstant());
    return value as InstantInput;
  }),
});

builder.scalarType("Interval", {
  description: `A length of time: "30s", "15m", "1h", "1d", "1w", "1mo", or milliseconds as a number.
Days, weeks and months follow the calendar; the others have a fixed length.`,
  serialize: (value) => value,
  ...parsers(parseInterval),
});

builder.scalarType("Long", {
  description: "A whole number past 32 bits, as a JSON number.",
  serialize: (value) => value,
});

builder.scalarType("JSON", {
  description: "Any JSON value, as logged. Numbers past 53 bits are exact only in `raw`.",
  serialize: (value) => value,
});
