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
});
