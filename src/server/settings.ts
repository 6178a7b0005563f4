import { ApiError } from "../model/errors.ts";
import { DEFAULT_QUERY_LIMITS, type QueryLimits } from "../query/vocabulary/limits.ts";
import { parseBytes, parseCount, parseMilliseconds, parseOrigins } from "./setting-values.ts";

export interface Setting<Key extends string = string, Value = unknown> {
  key: Key;
  /** The key in kebab case: `--max-depth` for `maxDepth`. */
  flag: string;
  /** The flag as an environment variable: `AUDITGRAPH_MAX_DEPTH`. */
  env: string;
  default: Value;
  /** The default as it would be typed. */
  defaultText: string;
  description: string;
  /** Throws an ApiError that says what is allowed. */
  parse(text: string): Value;
}

function namesOf(key: string): { flag: string; env: string } {
  return {
    flag: `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`,
    env: `AUDITGRAPH_${key.replace(/[A-Z]/g, "_$&").toUpperCase()}`,
  };
}

function setting<Key extends string, Value>(
  key: Key,
  parse: (text: string) => Value,
  given: string | number,
  description: string,
): Setting<Key, Value> {
  const defaultText = String(given);
  return { key, ...namesOf(key), default: parse(defaultText), defaultText, description, parse };
}

export const SETTINGS = [
  setting("corsOrigins", parseOrigins, "", "origins whose pages may call the API, separated by commas"),
  setting("maxRequestBytes", parseBytes, "1MB", "size of a body sent to /graphql or /csv"),
  setting("maxIngestBytes", parseBytes, "64MB", "size of a body of logs, after decompression"),
  setting("ingestBufferBytes", parseBytes, "256MB", "memory for all bodies of logs that wait to be stored"),
  setting("maxDepth", parseCount, 15, "levels of fields in a query"),
  setting("maxAliases", parseCount, 200, "aliases in a query"),
  setting("maxFields", parseCount, 2000, "fields and fragments in a query"),
  setting("maxRows", parseCount, 250_000, "rows that a query is estimated to return"),
  setting("maxGroups", parseCount, DEFAULT_QUERY_LIMITS.groups, "groups in a breakdown, and series in a time series"),
  setting("maxTimeseriesRows", parseCount, DEFAULT_QUERY_LIMITS.timeseriesRows, "rows in a time series"),
  setting("maxFilterSize", parseCount, DEFAULT_QUERY_LIMITS.filterSize, "conditions and values in a filter"),
  setting("maxFilterDepth", parseCount, DEFAULT_QUERY_LIMITS.filterDepth, "levels of and, or and not in a filter"),
  setting("maxRequestsInFlight", parseCount, 1000, "requests in flight per token, reading and sending counted apart"),
  setting("maxSubscriptions", parseCount, 100, "open subscriptions per token"),
  setting(
    "maxSubscriptionBacklog",
    parseCount,
    DEFAULT_QUERY_LIMITS.subscriptionBacklog,
    "activities that a subscriber may be behind",
  ),
  setting(
    "queryTimeout",
    parseMilliseconds,
    `${DEFAULT_QUERY_LIMITS.timeoutMs / 1000}s`,
    "time for one SQL statement of a query",
  ),
  setting("slowClientTimeout", parseMilliseconds, "60s", "time that a client may leave a response unread"),
  setting("readConnections", parseCount, 8, "database connections for queries"),
] as const;

type TableSettings = { [Entry in (typeof SETTINGS)[number] as Entry["key"]]: Entry["default"] };

export interface Settings extends TableSettings {
  /** A token with every scope; AUDITGRAPH_TOKEN by default. It has no flag, because other users can see those. */
  token?: string;
}

export type Limit = Exclude<keyof TableSettings, "corsOrigins">;

export function withDefaults(given: Partial<Settings> = {}): Settings {
  const settings = Object.fromEntries(SETTINGS.map((entry) => [entry.key, given[entry.key] ?? entry.default]));
  return { ...(settings as TableSettings), token: given.token ?? (process.env.AUDITGRAPH_TOKEN || undefined) };
}

export function queryLimitsOf(settings: Settings): QueryLimits {
  return {
    groups: settings.maxGroups,
    timeseriesRows: settings.maxTimeseriesRows,
    filterSize: settings.maxFilterSize,
    filterDepth: settings.maxFilterDepth,
    timeoutMs: settings.queryTimeout,
    subscriptionBacklog: settings.maxSubscriptionBacklog,
  };
}

/** A refusal that says what was found, what is allowed, and which setting changes that. */
export function limitExceeded(found: string, limit: Limit, settings: Settings): ApiError {
  return new ApiError("LIMIT_EXCEEDED", `${found}; the limit is ${settings[limit]} (${namesOf(limit).flag}).`);
}
