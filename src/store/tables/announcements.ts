import { sql } from "drizzle-orm";
import { bigint, integer, primaryKey, timestamp } from "drizzle-orm/pg-core";
import { schema } from "./schema.ts";

/** The batches stored in the last few minutes, which subscribers poll for. */
export const announcements = schema.table(
  "announcements",
  {
    transactionId: bigint({ mode: "bigint" }).notNull().default(sql`pg_current_xact_id()::text::bigint`),
    batch: integer().notNull(),
    count: integer().notNull(),
    fromTime: bigint({ mode: "bigint" }).notNull(),
    toTime: bigint({ mode: "bigint" }).notNull(),
    announcedAt: timestamp({ withTimezone: true }).notNull().default(sql`clock_timestamp()`),
  },
  (table) => [primaryKey({ columns: [table.transactionId, table.batch] })],
);
