import { sql } from "drizzle-orm";
import type pg from "pg";
import { lockOutWriters } from "../citus/unfinished-commits.ts";
import { execute, transaction } from "../db/connections.ts";
import { column, commas } from "../db/sql.ts";
import { dictionaryTables } from "../tables/dictionaries.ts";
import { DICTIONARIES } from "../tables/dictionary-declarations.ts";
import { startGeneration } from "../writing/dictionary-ids.ts";

/**
 * Takes the digest from each id whose entries no longer have it, because a column was added or a value was damaged.
 * Writers then make a new id for the right entries. Activities keep the old one until they are rebuilt.
 */
export async function retireAlteredEntries(client: pg.ClientBase): Promise<void> {
  for (const { name, columns } of DICTIONARIES) {
    // The same text as JSON.stringify gives, which digestOfEntries hashes.
    const json = sql`array_to_json(array_agg(array[${commas(columns.map(column))}] order by entry))::text`;
    const [altered] = await execute<{ ids: string | null }>(
      client,
      sql`select array_agg(id)::text as ids from (
          select id from ${dictionaryTables[name]} group by id
          having min(digest::text)::uuid <> left(encode(sha256(convert_to(${json}, 'UTF8')), 'hex'), 32)::uuid
        ) as altered`,
    );
    if (!altered?.ids) continue;
    await execute(
      client,
      sql`update ${dictionaryTables[name]} set digest = null where id = any(${altered.ids}::int[])`,
    );
  }
  await transaction(client, async () => {
    await lockOutWriters(client);
    await startGeneration(client);
  });
}
