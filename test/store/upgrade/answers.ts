import { toSnakeCase } from "drizzle-orm/casing";
import { PUBLIC_DIMENSIONS } from "../../../src/query/vocabulary/dimensions.ts";
import type { TestStore } from "../../support/store.ts";
import { exported } from "../exported.ts";

const STATS = "stats { count errorCount sensitiveCount blockedCount violationCount records { sum } lastSeen }";
const BREAKDOWNS = PUBLIC_DIMENSIONS.map(
  (name) => `${name}: breakdown(by: [${toSnakeCase(name).toUpperCase()}]) { name ${STATS} }`,
);
const QUESTIONS = `{
  ${BREAKDOWNS.join("\n")}
  sessions(first: 1000) { nodes { connectionId startedAt client { host } } }
  search: stats(filter: { statement: { contains: "status" } }) { count }
}`;

/** The records, and totals by every dimension. */
export async function answersOf(api: TestStore) {
  return { records: await exported(api.store), answers: await api.query(QUESTIONS) };
}
