import { findPatternFaults } from "../../query/answers/pattern-faults.ts";
import { readFilter } from "../../query/filter/filter.ts";
import type { Store } from "../../store/store.ts";
import { parseFilter } from "../inputs/parse-filter.ts";
import { createContext } from "./context.ts";

/** Refuses a filter with a bad pattern before it is saved. `parseFilter` cannot, because it has no database. */
export async function checkPatterns(store: Store, json: unknown): Promise<void> {
  const filter = parseFilter(json);
  const { reader } = createContext({ store });
  readFilter(filter, { ...reader.rules, patternFaults: await findPatternFaults(reader, [filter]) });
}
