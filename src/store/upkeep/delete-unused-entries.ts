import { type SQL, sql } from "drizzle-orm";
import type pg from "pg";
import { HOUR } from "../../model/time.ts";
import { lockOutWriters } from "../citus/unfinished-commits.ts";
import { execute, transaction } from "../db/connections.ts";
import { anyOf, column, within } from "../db/sql.ts";
import { activities } from "../tables/activities.ts";
import { dictionaryTables } from "../tables/dictionaries.ts";
import { DICTIONARIES, type DictionaryName } from "../tables/dictionary-declarations.ts";
import { periods } from "../tables/rollups.ts";
import { joinSpans } from "../tables/spans.ts";
import { startGeneration } from "../writing/dictionary-ids.ts";

/** Writers stay locked out until the transaction ends. */
async function hourlyCounts(client: pg.ClientBase): Promise<Map<number, string>> {
  await lockOutWriters(client);
  const rows = await execute<{ hour: number; stored: string }>(
    client,
    sql`select hour, stored from ${periods} where grain = 1`,
  );
  return new Map(rows.map(({ hour, stored }) => [hour, stored]));
}

/** Those of the candidates that no activity in question refers to, as an array's text. */
async function unused(client: pg.ClientBase, name: DictionaryName, candidates: SQL, inQuestion: SQL): Promise<string> {
  const [row] = await execute<{ ids: string }>(
    client,
    sql`select coalesce(array_agg(id), '{}')::text as ids
      from (${candidates} except (select ${column(`${name}Id`)} from ${activities} where ${inQuestion} group by 1)) as unused`,
  );
  return row?.ids ?? "{}";
}

/** The long search runs beside importers. They wait only while the hours that changed meanwhile are searched again. */
export async function deleteUnusedEntries(client: pg.ClientBase): Promise<void> {
  const countsBefore = await transaction(client, () => hourlyCounts(client));
  const unusedIds = new Map<DictionaryName, string>();
  for (const { name } of DICTIONARIES) {
    const everyId = sql`select id from ${dictionaryTables[name]} where entry = 0`;
    const ids = await transaction(client, () => unused(client, name, everyId, sql`true`));
    if (ids !== "{}") unusedIds.set(name, ids);
  }
  if (unusedIds.size === 0) return;

  await transaction(client, async () => {
    const changed = [...(await hourlyCounts(client))]
      .filter(([hour, stored]) => countsBefore.get(hour) !== stored)
      .map(([hour]) => ({ from: BigInt(hour) * HOUR, to: BigInt(hour + 1) * HOUR }));
    const inChangedHours = anyOf(joinSpans(changed).map((span) => within(sql`"time"`, span)));
    for (const [name, ids] of unusedIds) {
      const stillUnused =
        changed.length > 0 ? await unused(client, name, sql`select unnest(${ids}::int[]) as id`, inChangedHours) : ids;
      await execute(client, sql`delete from ${dictionaryTables[name]} where id = any(${stillUnused}::int[])`);
    }
    await startGeneration(client);
  });
}
