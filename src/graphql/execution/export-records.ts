import { EVERYTHING } from "../../query/filter/activity-set.ts";
import { streamRecords } from "../../query/records/stream-records.ts";
import { unpackRecord } from "../../store/packing/unpack-record.ts";
import type { Store } from "../../store/store.ts";
import { createContext } from "./context.ts";

/** The stored records, each as one line of JSON, oldest first. */
export async function* exportRecords(store: Store, filter?: unknown): AsyncIterable<string[]> {
  // There is no timeout, because a filter that few records match can take long to fill one page.
  const { reader } = createContext({ store, filter, limits: { timeoutMs: 0 } });
  for await (const rows of streamRecords(reader, EVERYTHING)) yield rows.map(unpackRecord);
}
