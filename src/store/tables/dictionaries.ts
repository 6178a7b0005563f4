import { sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import { integer, type PgTable, primaryKey, uniqueIndex, uuid } from "drizzle-orm/pg-core";
import { DICTIONARIES, type Dictionary, type DictionaryName } from "./dictionary-declarations.ts";
import { plainText, schema } from "./schema.ts";

function declare({ name, columns }: Dictionary): PgTable {
  const tableName = `${toSnakeCase(name)}_entries`;
  return schema.table(
    tableName,
    {
      id: integer().notNull(),
      entry: integer().notNull(),
      /** Writers find an id by this. `rebuild` clears it where it no longer fits the entries. */
      digest: uuid(),
      ...Object.fromEntries(columns.map((column) => [column, plainText()])),
    },
    (table) => [
      primaryKey({ columns: [table.id, table.entry] }),
      uniqueIndex(`${tableName}_digest`).on(table.digest).where(sql`entry = 0`),
    ],
  );
}

export const dictionaryTables = Object.fromEntries(
  DICTIONARIES.map((dictionary) => [dictionary.name, declare(dictionary)]),
) as Record<DictionaryName, PgTable>;
