import { sql } from "drizzle-orm";
import { ApiError } from "../../model/errors.ts";
import { storable } from "../../model/values.ts";
import { type Filter, innerFilters, type StringFilter } from "../filter/filter.ts";
import { textPasses } from "../filter/match-sql.ts";
import type { Reader } from "../run/reader.ts";

function patternsIn(filter: Filter): string[] {
  const conditions = Object.values(filter) as (StringFilter | null)[];
  return [...conditions.flatMap((condition) => condition?.matches ?? []), ...innerFilters(filter).flatMap(patternsIn)];
}

/** What is wrong with each pattern for `matches` that is not valid. Only PostgreSQL can tell. */
export async function findPatternFaults(reader: Reader, filters: Filter[]): Promise<Map<string, string>> {
  const faults = new Map<string, string>();
  for (const pattern of new Set(filters.flatMap(patternsIn))) {
    try {
      await reader.run("pattern", sql`select ${textPasses(sql`''::text`, { matches: storable(pattern) })}`);
    } catch (error) {
      if (!(error instanceof ApiError) || error.code !== "BAD_USER_INPUT") throw error;
      faults.set(pattern, (error.cause as Error).message.replace("invalid regular expression: ", ""));
    }
  }
  return faults;
}
