export interface QueryLimits {
  /** Rows of one breakdown, and series of one timeseries. */
  groups: number;
  timeseriesRows: number;
  /** Conditions and listed values in one filter. */
  filterSize: number;
  /** Levels of `and`, `or` and `not` in one filter. */
  filterDepth: number;
  /** For each SQL statement. */
  timeoutMs: number;
  /** Stored activities that a subscriber has yet to get through. */
  subscriptionBacklog: number;
}

export const DEFAULT_QUERY_LIMITS: QueryLimits = {
  groups: 10_000,
  timeseriesRows: 100_000,
  filterSize: 5_000,
  filterDepth: 10,
  timeoutMs: 30_000,
  subscriptionBacklog: 250_000,
};
