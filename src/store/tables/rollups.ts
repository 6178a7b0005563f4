import { sql } from "drizzle-orm";
import {
  bigint,
  doublePrecision,
  index,
  integer,
  type PgTable,
  primaryKey,
  smallint,
  timestamp,
} from "drizzle-orm/pg-core";
import { column } from "../db/sql.ts";
import { literalBlocks } from "./literal-blocks.ts";
import { ROLLUPS, type Rollup } from "./rollup-declarations.ts";
import { schema } from "./schema.ts";
import { TOTALS } from "./totals.ts";

const COLUMN_TYPES = {
  count: () => integer(),
  number: () => doublePrecision(),
  time: () => bigint({ mode: "bigint" }),
};

function declare({ name, keys, totals }: Rollup): PgTable {
  return schema.table(
    `rollup_${name}`,
    {
      /** The period's start, in hours since 1970, and its length in hours. */
      hour: integer().notNull(),
      grain: smallint().notNull(),
      ...Object.fromEntries(keys.map((key) => [key, integer()])),
      ...Object.fromEntries(totals.map((total) => [total, COLUMN_TYPES[TOTALS[total].type]()])),
    },
    (table) => [
      index(`rollup_${name}_period`).on(table.grain, table.hour, column(keys[0])).with({ fillfactor: 100 }),
      ...(keys.includes("violationId")
        ? [index(`rollup_${name}_violations`).on(table.grain, table.hour).where(sql`violation_id <> 0`)]
        : []),
    ],
  );
}

export const rollupTables = new Map(ROLLUPS.map((rollup) => [rollup, declare(rollup)]));

/** Every table that is derived period by period. Each has the columns hour, grain and count. */
export const periodTables: readonly PgTable[] = [...rollupTables.values(), literalBlocks];

/** Every period that holds activities. Its rollups are current exactly when the two counts are equal. */
export const periods = schema.table(
  "period_counts",
  {
    grain: smallint().notNull(),
    hour: integer().notNull(),
    stored: bigint({ mode: "number" }).notNull(),
    summarized: bigint({ mode: "number" }).notNull().default(0),
    changedAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.grain, table.hour] })],
);
