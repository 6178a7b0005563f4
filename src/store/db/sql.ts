import { type SQL, sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import type { Span } from "../../model/time.ts";

/** A column of ours, by its name in TypeScript. Never given text from a log or a user. */
export const column = (name: string): SQL => sql.raw(`"${toSnakeCase(name)}"`);

export const commas = (items: SQL[]): SQL => sql.join(items, sql`, `);
export const allOf = (items: SQL[]): SQL => (items.length ? sql`(${sql.join(items, sql` and `)})` : sql`true`);
export const anyOf = (items: SQL[]): SQL => (items.length ? sql`(${sql.join(items, sql` or `)})` : sql`false`);
export const unionAll = (queries: SQL[]): SQL =>
  sql.join(
    queries.map((query) => sql`(${query})`),
    sql` union all `,
  );

/** Groups by the first `count` columns selected. */
export const groupByFirst = (count: number): SQL =>
  sql.raw(count ? `group by ${Array.from({ length: count }, (_, index) => index + 1).join(", ")}` : "");

// Whole numbers are written into the text, so that they never use up a statement's 65,535 parameters.
export const intLiteral = (value: number | bigint): SQL => sql.raw(`(${BigInt(value)})`);
export const intArray = (values: readonly (number | bigint)[], type: "int" | "bigint" = "int"): SQL =>
  sql.raw(`('{${values.join(",")}}'::${type}[])`);
export const textArray = (values: readonly string[]): SQL => sql`(${sql.param(values)}::text[])`;

export const within = (value: SQL, { from, to }: Span): SQL =>
  sql`(${value} >= ${intLiteral(from)} and ${value} < ${intLiteral(to)})`;
