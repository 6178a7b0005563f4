import { currentInstant } from "../../model/time.ts";
import { asCondition } from "../../query/filter/activity-set.ts";
import { and, type Condition } from "../../query/filter/condition.ts";
import { readFilter } from "../../query/filter/filter.ts";
import { Reader } from "../../query/run/reader.ts";
import { DEFAULT_QUERY_LIMITS, type QueryLimits } from "../../query/vocabulary/limits.ts";
import type { Store } from "../../store/store.ts";
import type { Context } from "../builder.ts";
import { parseFilter } from "../inputs/parse-filter.ts";
import { Loaders } from "./loaders.ts";

export interface ContextOptions {
  store: Store;
  /** A token's ActivityFilter, as JSON: no other activity exists for this caller. */
  filter?: unknown;
  canReadStatements?: boolean;
  reviewer?: Context["reviewer"];
  limits?: Partial<QueryLimits>;
  /** Cancels running SQL, and ends subscriptions. */
  signal?: AbortSignal;
  useRollups?: boolean;
}

export type { Context };

/** An administrator wrote the token's filter, so the token's own scopes and limits do not apply to that filter. */
function scopeOf(filter: unknown, now: bigint): Condition {
  if (filter === undefined || filter === null) return and();
  return asCondition(readFilter(parseFilter(filter), { now, limits: DEFAULT_QUERY_LIMITS, canReadStatements: true }));
}

/** Makes the context of one operation. It holds no connection while idle, so it need not be closed. */
export function createContext({
  store,
  filter,
  canReadStatements = true,
  reviewer = { name: null },
  limits,
  signal,
  useRollups = true,
}: ContextOptions): Context {
  const rules = { now: currentInstant(), limits: { ...DEFAULT_QUERY_LIMITS, ...limits }, canReadStatements };
  const reader = new Reader(store, { rules, scope: scopeOf(filter, rules.now), useRollups, signal });
  const seesEverything = filter === undefined || filter === null;
  return { reader, loaders: new Loaders(reader), trace: reader.trace, seesEverything, reviewer };
}
