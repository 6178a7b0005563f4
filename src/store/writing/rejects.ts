import { asc, gt, sql } from "drizzle-orm";
import type pg from "pg";
import { storable } from "../../model/values.ts";
import { execute } from "../db/connections.ts";
import { intArray, textArray } from "../db/sql.ts";
import { digestOf } from "../packing/digest.ts";
import type { Store } from "../store.ts";
import { rejects } from "../tables/rejects.ts";

export interface Reject {
  source: string;
  line: number;
  cause: string;
  text: string;
}

/** Each is kept once, however often its source is read. */
export async function insertRejects(client: pg.ClientBase, list: Reject[]): Promise<void> {
  if (list.length === 0) return;
  await execute(
    client,
    sql`insert into ${rejects} (digest, source, line, cause, original)
      select * from unnest(
        ${sql.param(list.map(({ source, line, cause, text }) => digestOf(JSON.stringify([source, line, cause, text]))))}::uuid[],
        ${textArray(list.map(({ source }) => storable(source)))},
        ${intArray(
          list.map(({ line }) => line),
          "bigint",
        )},
        ${textArray(list.map(({ cause }) => storable(cause)))},
        ${sql.param(list.map(({ text }) => Buffer.from(text)))}::bytea[])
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
