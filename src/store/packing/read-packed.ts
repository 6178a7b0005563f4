import { type SQL, sql } from "drizzle-orm";
import type pg from "pg";
import { execute } from "../db/connections.ts";
import { intLiteral } from "../db/sql.ts";
import type { PackedRecord } from "./unpack-record.ts";

const PAGE_RECORDS = 5000;
const PAGE_BYTES = 8 * 2 ** 20;

const SIZE = sql`octet_length(layout) + octet_length(remainder) + coalesce(octet_length(literals), 0)
  + coalesce(octet_length(context), 0) + coalesce(octet_length(client), 0) + coalesce(octet_length(template), 0)`;

/** The rows that follow a key, in key order, as many as fit in bounded memory. `parts` completes a row `a`. */
export function readPackedPage<Row extends PackedRecord>(
  on: pg.ClientBase | pg.Pool,
  table: SQL,
  parts: SQL,
  after: { time: bigint; key: string } | null,
): Promise<Row[]> {
  const time = intLiteral(after?.time ?? 0n);
  const follows = after ? sql`"time" >= ${time} and ("time", key) > (${time}, ${after.key}::uuid)` : sql`true`;
  const rows = sql`select * from ${table} where ${follows} order by "time", key limit ${intLiteral(PAGE_RECORDS)}`;
  return execute<Row>(
    on,
    sql`select * from (
        select *, sum(${SIZE}) over (order by "time", key rows between unbounded preceding and 1 preceding) as bytes_before
        from (select a.*, ${parts} from (${rows}) as a offset 0) as packed
      ) as measured where coalesce(bytes_before, 0) < ${intLiteral(PAGE_BYTES)} order by "time", key`,
  );
}
