import { asc, gt, sql } from "drizzle-orm";
import type pg from "pg";
import { findTime } from "../../ingest/find-time.ts";
import { currentInstant, earlier } from "../../model/time.ts";
import { storable } from "../../model/values.ts";
import { execute } from "../db/connections.ts";
import { intArray, intLiteral, textArray } from "../db/sql.ts";
import { digestOf } from "../packing/digest.ts";
import type { Store } from "../store.ts";
import { rejects } from "../tables/rejects.ts";

export interface Reject {
  source: string;
  line: number;
  cause: string;
  text: string;
}

const timeOf = (text: string, rejectedAt: bigint): bigint => earlier(findTime(text) ?? rejectedAt, rejectedAt);

/** Each is kept once, however often its source is read. */
export async function insertRejects(client: pg.ClientBase, list: Reject[]): Promise<void> {
  if (list.length === 0) return;
  const now = currentInstant();
  await execute(
    client,
    sql`insert into ${rejects} (digest, source, line, cause, original, "time")
      select * from unnest(
        ${sql.param(list.map(({ source, line, cause, text }) => digestOf(JSON.stringify([source, line, cause, text]))))}::uuid[],
        ${textArray(list.map(({ source }) => storable(source)))},
        ${intArray(
          list.map(({ line }) => line),
          "bigint",
        )},
        ${textArray(list.map(({ cause }) => storable(cause)))},
        ${sql.param(list.map(({ text }) => Buffer.from(text)))}::bytea[],
        ${sql.param(list.map(({ text }) => String(timeOf(text, now))))}::bigint[])
      on conflict do nothing`,
  );
}

// One reject can be 16 MB.
const PAGE = 20;

/** In the order in which they were met. */
export async function* readRejects({ db }: Store): AsyncIterable<Reject> {
  for (let after: number | undefined = 0; after !== undefined; ) {
    const page = await db.select().from(rejects).where(gt(rejects.id, after)).orderBy(asc(rejects.id)).limit(PAGE);
    for (const { source, line, cause, original } of page) yield { source, line, cause, text: original.toString() };
    after = page.at(-1)?.id;
  }
}

/** How many rejects get their time in one statement, and how much of each is searched for it. */
const UNDATED_PAGE = 1000;
const UNDATED_BYTES = 16 * 1024;

/** Gives a time to the rejects that version 0.1.0 stored. */
async function fillTimes(pool: pg.Pool): Promise<void> {
  for (let after = "0"; ; ) {
    const page = await execute<{ id: string; head: Buffer; rejected_at: string }>(
      pool,
      sql`select id, substring(original for ${intLiteral(UNDATED_BYTES)}) as head, rejected_at from ${rejects}
        where "time" is null and id > ${after} order by id limit ${intLiteral(UNDATED_PAGE)}`,
    );
    if (page.length === 0) return;
    const times = page.map(({ head, rejected_at }) => String(timeOf(head.toString(), BigInt(rejected_at))));
    await execute(
      pool,
      sql`update ${rejects} as r set "time" = found.time
        from unnest(${sql.param(page.map(({ id }) => id))}::bigint[], ${sql.param(times)}::bigint[]) as found (id, "time")
        where r.id = found.id`,
    );
    after = page.at(-1)?.id ?? after;
  }
}

export async function countRejectsBefore({ pool }: Store, before: bigint): Promise<number> {
  await fillTimes(pool);
  const [row] = await execute<{ count: string }>(
    pool,
    sql`select count(*) from ${rejects} where "time" < ${String(before)}::numeric`,
  );
  return Number(row?.count);
}

export async function deleteRejectsBefore({ pool }: Store, before: bigint): Promise<void> {
  await fillTimes(pool);
  await execute(pool, sql`delete from ${rejects} where "time" < ${String(before)}::numeric`);
}
