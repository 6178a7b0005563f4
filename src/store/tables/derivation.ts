import { bigint, boolean, primaryKey, text, uuid } from "drizzle-orm/pg-core";
import { schema } from "./schema.ts";

/** One row, which says by what rules the store was derived, and how far an upgrade or a rebuild has come. */
export const derivation = schema.table("derivation", {
  isOnlyRow: boolean().primaryKey().default(true),
  rules: text().notNull(),
  /** Those of a rebuild that has begun and not ended. */
  rebuildRules: text(),
  /** The last activity that is done, and how many are. */
  doneTime: bigint({ mode: "bigint" }),
  doneKey: uuid(),
  doneCount: bigint({ mode: "number" }).notNull().default(0),
});

/** Where a better reading of a record gave it another key, the node id that clients hold still finds it. */
export const formerKeys = schema.table(
  "former_keys",
  {
    formerTime: bigint({ mode: "bigint" }).notNull(),
    formerKey: uuid().notNull(),
    time: bigint({ mode: "bigint" }).notNull(),
    key: uuid().notNull(),
  },
  (table) => [primaryKey({ columns: [table.formerTime, table.formerKey] })],
);
