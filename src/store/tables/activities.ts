import { sql } from "drizzle-orm";
import { bigint, boolean, doublePrecision, index, integer, primaryKey, uuid } from "drizzle-orm/pg-core";
import { DICTIONARIES } from "../packing/dictionaries.ts";
import { plainText, schema } from "./schema.ts";

export const NUMBERS = ["records", "bytes", "executionNanos"] as const;
export type NumberColumn = (typeof NUMBERS)[number];

/** The time as the SQL views show it. An index and each partition's check repeat it, so that their filters are fast. */
export const TIMESTAMP = sql`timezone('UTC', timestamp 'epoch' + ("time" / 1000) * interval '1 microsecond')`;

/** One narrow row a record. The migration partitions it by time; columns stand widest first, to avoid padding. */
export const activities = schema.table(
  "activities",
  {
    time: bigint({ mode: "bigint" }).notNull(),
    records: doublePrecision(),
    bytes: doublePrecision(),
    executionNanos: doublePrecision(),
    /** With `time`, decides whether two records are the same activity. */
    key: uuid().notNull(),
    ...Object.fromEntries(DICTIONARIES.map(({ name }) => [`${name}Id`, integer().notNull()])),
    /** Citus's distribution column: the same for a whole session. */
    shard: integer().notNull(),
    /** The transaction that stored it, by which subscribers find what is new. */
    batch: integer().notNull(),
    violationCount: integer().notNull(),
    isError: boolean().notNull(),
    isSensitive: boolean().notNull(),
    blocked: boolean().notNull(),
    /** Its literals hold more than digits and dots. A search for words reads only these. */
    hasTextLiterals: boolean().notNull(),
    activityId: plainText(),
    literals: plainText(),
    remainder: plainText().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.time, table.key, table.shard] }),
    // Each partition gets more: see ../indexes.ts.
    index("activities_violations").on(table.time, table.key).where(sql`violation_id <> 0`),
    index("activities_text_literals").on(table.hasTextLiterals).where(sql`has_text_literals`),
  ],
);
