// The literals of each minute's statements, as one text. A search for an id reads a few bytes a record here, and then
// only the records of the minutes that hold it. The blocks are built and discarded with the hourly rollups.
import { type SQL, sql } from "drizzle-orm";
import { boolean, index, integer, smallint } from "drizzle-orm/pg-core";
import { HOUR, MINUTE, type Span } from "../../model/time.ts";
import { intLiteral } from "../db/sql.ts";
import { activities } from "./activities.ts";
import { plainText, schema } from "./schema.ts";
import { timeWithin } from "./spans.ts";

export const literalBlocks = schema.table(
  "literal_blocks",
  {
    hour: integer().notNull(),
    grain: smallint().notNull(),
    /** Since 1970. */
    minute: integer().notNull(),
    count: integer().notNull(),
    /** Some literals were too long to be copied here, so every search must read this minute's records. */
    isIncomplete: boolean().notNull(),
    /** The migration turns its compression off, which would cost much time and save little. */
    literals: plainText(),
  },
  (table) => [index("literal_blocks_period").on(table.grain, table.hour).with({ fillfactor: 100 })],
);

/** Shorter literals are left out. Nearly every minute would hold them. */
export const SHORTEST_BLOCK_SEARCH = 4;
const LONGEST_COPIED = 1024;

export function buildLiteralBlocks(spans: Span[]): SQL {
  const [shortest, longest] = [SHORTEST_BLOCK_SEARCH, LONGEST_COPIED].map(intLiteral);
  return sql`insert into ${literalBlocks} (minute, hour, grain, count, is_incomplete, literals)
    select ("time" / ${intLiteral(MINUTE)})::int, ("time" / ${intLiteral(HOUR)})::int, 1, count(*),
      coalesce(max(octet_length(literals)) > ${longest}, false),
      string_agg(literals, ' ') filter (where octet_length(literals) between ${shortest} and ${longest})
    from ${activities} where ${timeWithin(spans)} group by 1, 2 order by 1`;
}
