import { customType, pgSchema } from "drizzle-orm/pg-core";

export const SCHEMA = "auditgraph";
export const schema = pgSchema(SCHEMA);

/** Ordered by code point, whatever the database's locale. */
export const plainText = customType<{ data: string }>({ dataType: () => 'text COLLATE "C"' });
export const bytea = customType<{ data: Buffer }>({ dataType: () => "bytea" });
