import { sql } from "drizzle-orm";
import { bigint, text, uuid } from "drizzle-orm/pg-core";
import { bytea, schema } from "./schema.ts";

export const rejects = schema.table("rejects", {
  id: bigint({ mode: "number" }).primaryKey().generatedAlwaysAsIdentity(),
  digest: uuid().notNull().unique(),
  source: text().notNull(),
  line: bigint({ mode: "number" }).notNull(),
  cause: text().notNull(),
  /** Bytes, because text cannot hold a NUL. */
  original: bytea().notNull(),
  /** When it was stored. For one that version 0.1.0 stored, when the store was upgraded. */
  rejectedAt: bigint({ mode: "bigint" }).notNull().default(sql`(extract(epoch from now()) * 1e9)::bigint`),
  /** What `prune` goes by: the time in its text, if that is earlier. One that 0.1.0 stored gets it when it is needed. */
  time: bigint({ mode: "bigint" }),
});
