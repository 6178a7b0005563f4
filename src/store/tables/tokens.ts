import { text, timestamp } from "drizzle-orm/pg-core";
import { bytea, schema } from "./schema.ts";

export const tokens = schema.table("tokens", {
  digest: bytea().primaryKey(),
  name: text().notNull(),
  scopes: text().array().notNull(),
  /** An ActivityFilter as JSON text. */
  filter: text(),
  createdAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
  expiresAt: timestamp({ withTimezone: true }),
  revokedAt: timestamp({ withTimezone: true }),
});
