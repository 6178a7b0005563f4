// The tables that drizzle-kit writes migrations for, besides dictionaries and rollups. See scripts/drizzle-schema.cjs.
export { activities } from "./activities.ts";
export { announcements } from "./announcements.ts";
export { derivation, formerKeys } from "./derivation.ts";
export { findingSeverity, findings, judgedDays, raisings, reviews } from "./findings.ts";
export { literalBlocks } from "./literal-blocks.ts";
export { rejects } from "./rejects.ts";
export { periods } from "./rollups.ts";
export { batches, dictionaryGenerations } from "./sequences.ts";
export { tokens } from "./tokens.ts";
export { webhooks } from "./webhooks.ts";
