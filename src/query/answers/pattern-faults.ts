import { sql } from "drizzle-orm";
import { ApiError } from "../../model/errors.ts";
import { storable } from "../../model/values.ts";
import { textPasses } from "../filter/match-sql.ts";
import type { Reader } from "../run/reader.ts";

/** What is wrong with each pattern for `matches` that is not valid. Only PostgreSQL can tell. */
export async function findPatternFaults(reader: Reader, patterns: string[]): Promise<Map<string, string>> {
  const faults = new Map<string, string>();
  for (const pattern of new Set(patterns)) {
    try {
      await reader.run("pattern", sql`select ${textPasses(sql`''::text`, { matches: storable(pattern) })}`);
    } catch (error) {
      if (!(error instanceof ApiError) || error.code !== "BAD_USER_INPUT") throw error;
      faults.set(pattern, (error.cause as Error).message.replace("invalid regular expression: ", ""));
    }
  }
  return faults;
}
