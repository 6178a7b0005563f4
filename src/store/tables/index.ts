// What drizzle-kit reads to write migrations. It takes only tables that are exported by name.
import { dictionaryTables } from "./dictionaries.ts";
import { rollupTables } from "./rollups.ts";

export { activities } from "./activities.ts";
export { announcements } from "./announcements.ts";
export { findingSeverity, findings, judgedDays, raisings, reviews } from "./findings.ts";
export { rejects } from "./rejects.ts";
export { periods } from "./rollups.ts";
export { batches, generations } from "./sequences.ts";
export { tokens } from "./tokens.ts";

export const { user, repo, application, host, session, kind, label, access, violation } = dictionaryTables;
export const { fingerprint, context, client, layout } = dictionaryTables;
export const [repos, kinds, actors, outcomes, latencies, sessions, labels, operations, statements] =
  rollupTables.values();
