import SchemaBuilder from "@pothos/core";
import RelayPlugin from "@pothos/plugin-relay";
import { badInput } from "../model/errors.ts";
import { storable } from "../model/values.ts";
import type { InstantInput } from "../query/filter/filter.ts";
import type { Reader, TraceEntry } from "../query/run/reader.ts";
import type { Interval } from "../query/time/calendar.ts";
import type { Loaders } from "./execution/loaders.ts";

/** What every resolver is given. `createContext` makes one for each operation. */
export interface Context {
  reader: Reader;
  loaders: Loaders;
  /** The SQL statements run so far. */
  trace: TraceEntry[];
  /** No token's filter hides any activity from the caller. */
  seesEverything: boolean;
  /** Who reviews are recorded under. It is null if the caller may not review. */
  reviewer: { name: string | null } | null;
}

interface Types {
  Context: Context;
  DefaultFieldNullability: false;
  Scalars: {
    DateTime: { Input: InstantInput; Output: bigint | string };
    Long: { Input: never; Output: number };
    Interval: { Input: Interval; Output: never };
    JSON: { Input: never; Output: unknown };
  };
}

export type SchemaTypes = PothosSchemaTypes.ExtendDefaultTypes<Types>;

const NODE_ID = /^(Activity|Violation|Identity|Repo|Policy|Session|Finding):(.+)$/s;

export function decodeGlobalID(globalId: string): { typename: string; id: string } {
  const [, typename, id] = NODE_ID.exec(Buffer.from(globalId, "base64url").toString()) ?? [];
  if (!typename || !id) throw badInput("id", globalId, "the id field of a node");
  return { typename, id: storable(id) };
}

const encodeGlobalID = (typename: string, id: string | number | bigint): string =>
  Buffer.from(`${typename}:${id}`).toString("base64url");

export const builder = new SchemaBuilder<Types>({
  plugins: [RelayPlugin],
  defaultFieldNullability: false,
  relay: {
    encodeGlobalID,
    decodeGlobalID,
    nodesQueryOptions: false,
    nodeQueryOptions: { description: "Anything that has an id, by that id." },
    nodeTypeOptions: { description: "Something that `node` can fetch again by its id." },
    idFieldOptions: { description: "Opaque, and the same in every store that holds this." },
    pageInfoTypeOptions: { description: "Where a page stands in its list." },
    cursorType: "String",
    hasNextPageFieldOptions: { description: "There are rows after this page." },
    hasPreviousPageFieldOptions: { description: "There are rows before this page." },
    startCursorFieldOptions: { description: "Give this as `before` to get the page before." },
    endCursorFieldOptions: { description: "Give this as `after` to get the next page." },
    firstArgOptions: { description: "How many rows from the start, at most 1,000. With neither this nor `last`: 50." },
    afterArgOptions: { description: "Only rows after this cursor." },
    lastArgOptions: { description: "How many rows from the end, at most 1,000." },
    beforeArgOptions: { description: "Only rows before this cursor." },
  },
});

// Root fields are nullable, so that the failure of one does not discard the answers of the others.
builder.queryType({
  description: "Questions about everything stored. One that fails leaves the others' answers standing.",
});
