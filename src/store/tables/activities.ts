import { sql } from "drizzle-orm";
import { bigint, boolean, doublePrecision, index, integer, primaryKey, uuid } from "drizzle-orm/pg-core";
import { DICTIONARIES } from "./dictionary-declarations.ts";
import { plainText, schema } from "./schema.ts";

export const NUMBERS = ["records", "bytes", "executionNanos"] as const;
export type NumberColumn = (typeof NUMBERS)[number];

/** The time as the SQL views show it. An index and each partition's check repeat it, so that their filters are fast. */
export const TIMESTAMP = sql`timezone('UTC', timestamp 'epoch' + ("time" / 1000) * interval '1 microsecond')`;

/**
 * One row a record. The migration partitions it by time. The server unpacks a row only up to the last column that a
 * question needs, so what questions read stands first and text last.
 *
 * It is not named "activities", because a running 0.1.0 would write to a table of that name.
 */
export const activities = schema.table(
  "activity_rows",
  {
    time: bigint({ mode: "bigint" }).notNull(),
    records: doublePrecision(),
    bytes: doublePrecision(),
    executionNanos: doublePrecision(),
    violationCount: integer().notNull(),
    isError: boolean().notNull(),
    isSensitive: boolean().notNull(),
    blocked: boolean().notNull(),
    /** Its literals hold more than numbers and ids. A search for words reads only these rows. */
    hasTextLiterals: boolean().notNull(),
    ...Object.fromEntries(DICTIONARIES.map(({ name }) => [`${name}Id`, integer().notNull()])),
    /** Citus's distribution column: the same for a whole session. */
    shard: integer().notNull(),
    /** The transaction that stored it, by which subscribers find what is new. */
    batch: integer().notNull(),
    /** With `time`, decides whether two records are the same activity. */
    key: uuid().notNull(),
    activityId: plainText(),
    literals: plainText(),
    remainder: plainText().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.time, table.key, table.shard] }),
    // Each partition gets more: see ../upkeep/indexes.ts.
    index("activity_rows_violations").on(table.time, table.key).where(sql`violation_id <> 0`),
    index("activity_rows_text_literals").on(table.hasTextLiterals).where(sql`has_text_literals`),
  ],
);
