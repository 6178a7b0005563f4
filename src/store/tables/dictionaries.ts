import { sql } from "drizzle-orm";
import { integer, type PgTable, primaryKey, uniqueIndex, uuid } from "drizzle-orm/pg-core";
import { DICTIONARIES, type Dictionary, type DictionaryName } from "../packing/dictionaries.ts";
import { plainText, schema } from "./schema.ts";

function declare({ name, columns }: Dictionary): PgTable {
  return schema.table(
    `${name}_entries`,
    {
      id: integer().notNull(),
      entry: integer().notNull(),
      digest: uuid().notNull(),
      ...Object.fromEntries(columns.map((column) => [column, plainText()])),
    },
    (table) => [
      primaryKey({ columns: [table.id, table.entry] }),
      uniqueIndex(`${name}_entries_digest`).on(table.digest).where(sql`entry = 0`),
    ],
  );
}

export const dictionaryTables = Object.fromEntries(
  DICTIONARIES.map((dictionary) => [dictionary.name, declare(dictionary)]),
) as Record<DictionaryName, PgTable>;
