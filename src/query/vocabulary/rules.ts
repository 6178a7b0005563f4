import { ApiError } from "../../model/errors.ts";
import type { QueryLimits } from "./limits.ts";

/** What the caller may ask for. */
export interface Rules {
  limits: QueryLimits;
  canReadStatements: boolean;
  /** One instant for the whole request. */
  now: bigint;
  /** Why PostgreSQL refuses each bad pattern among the request's filters. */
  patternFaults?: Map<string, string>;
}

export function requireStatementsScope(rules: Rules, what: string): void {
  if (!rules.canReadStatements) throw new ApiError("FORBIDDEN", `${what} needs a token with the statements scope.`);
}
