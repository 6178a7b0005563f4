// Copies the records of release 0.1.0, which a migration has set aside, by importing them again.
import { type SQL, sql } from "drizzle-orm";
import type pg from "pg";
import { isDistributed } from "../citus/distribute.ts";
import { awaitRecovery } from "../citus/unfinished-commits.ts";
import { execute, transaction } from "../db/connections.ts";
import { readPackedPage } from "../packing/read-packed.ts";
import { RecordTexts } from "../packing/record-texts.ts";
import { type PackedRecord, unpackRecord } from "../packing/unpack-record.ts";
import { BatchPipeline } from "../writing/batch-pipeline.ts";
import type { ActivityKey } from "../writing/batch-rows.ts";
import { findKeyChanges, keyOfStored, saveFormerKeys } from "../writing/former-keys.ts";
import { type LongWorkOptions, NOTHING_DONE, readDerivation, saveDerivation, saveDone } from "./progress.ts";

export const FORMAT_1_ACTIVITIES = "auditgraph.activities";

export const HAS_FORMAT_1 = sql`to_regnamespace('auditgraph_format_1') is not null`;

// Format 1 kept a statement's template as its fingerprint, with ? for each hole, and had the hole 1A for "Ok".
// Its other holes are still the same.
const PARTS = sql`
  (select replace(layout, chr(26), '"Ok"') from auditgraph_format_1.layout_entries where id = a.layout_id) as layout,
  (select context from auditgraph_format_1.context_entries where id = a.context_id) as context,
  (select client from auditgraph_format_1.client_entries where id = a.client_id) as client,
  (select session from auditgraph_format_1.session_entries where id = a.session_id) as id_prefix,
  (select replace(fingerprint, '?', chr(31)) from auditgraph_format_1.fingerprint_entries where id = a.fingerprint_id) as template`;

/** Oldest first. They are read and dropped one by one, as years of them would overflow the server's table of locks. */
async function listWeeks(client: pg.ClientBase): Promise<SQL[]> {
  const rows = await execute<{ name: string }>(
    client,
    sql`select relname as name from pg_inherits join pg_class on oid = inhrelid
      where inhparent = to_regclass(${FORMAT_1_ACTIVITIES}) order by 1`,
  );
  return rows.map(({ name }) => sql`auditgraph.${sql.identifier(name)}`);
}

export async function countFormat1(client: pg.ClientBase): Promise<number> {
  const [row] = await execute<{ sum: string | null }>(
    client,
    sql`select sum(stored) from auditgraph_format_1.periods where grain = 24`,
  );
  return Number(row?.sum);
}

async function* pagesAfter(client: pg.ClientBase, start: ActivityKey | null): AsyncGenerator<PackedRecord[]> {
  let after = start;
  for (const week of await listWeeks(client)) {
    for (;;) {
      const page = await readPackedPage(client, week, PARTS, after);
      if (page.length === 0) break;
      after = keyOfStored(page.at(-1) as PackedRecord);
      yield page;
    }
  }
}

/** Stores every record of format 1 that is not copied yet. The caller holds the migrations lock. */
export async function copyFormat1(pool: pg.Pool, client: pg.ClientBase, options: LongWorkOptions): Promise<void> {
  if (await isDistributed(client, FORMAT_1_ACTIVITIES)) await awaitRecovery(client);
  const total = await countFormat1(client);
  const start = await readDerivation(client);
  const pipeline = new BatchPipeline(pool);
  const failure = new AbortController();
  let read = start?.doneCount ?? 0;
  if (total > 0) options.onProgress?.({ task: "upgrade", done: Math.min(read, total), total });
  try {
    for await (const page of pagesAfter(client, start?.done ?? null)) {
      options.signal?.throwIfAborted();
      if (failure.signal.aborted) break;
      const keys = page.map(keyOfStored);
      read += page.length;
      const done = read;
      const stored = pipeline.store(RecordTexts.of(page.map(unpackRecord)), (rows) => {
        const changes = findKeyChanges(keys, rows);
        return async (writing) => {
          // A page that follows a failed one must not move the stored position past that one.
          failure.signal.throwIfAborted();
          await saveFormerKeys(writing, changes);
          await saveDone(writing, keys.at(-1) as ActivityKey, done);
        };
      });
      stored.then(
        () => options.onProgress?.({ task: "upgrade", done, total }),
        (error: unknown) => failure.abort(error),
      );
      await pipeline.ready();
    }
  } finally {
    await pipeline.settled();
    await pipeline.endIdleThreads();
  }
  failure.signal.throwIfAborted();
  if (read < total) throw new Error(`Found ${read} of the ${total} activities to upgrade. Nothing was deleted.`);
}

/** The views no longer read format 1 by now. Nothing is dropped in cascade, so a user's own view is never lost. */
export async function dropFormat1(client: pg.ClientBase): Promise<void> {
  for (const week of await listWeeks(client)) await execute(client, sql`drop table ${week}`);
  await transaction(client, async () => {
    const tables = await execute<{ name: string }>(
      client,
      sql`select oid::regclass::text as name from pg_class
        where relnamespace = 'auditgraph_format_1'::regnamespace and relkind = 'r'`,
    );
    await client.query(`
      drop table ${[FORMAT_1_ACTIVITIES, ...tables.map(({ name }) => name)].join(", ")};
      drop schema auditgraph_format_1;
      create table ${FORMAT_1_ACTIVITIES} ("time" bigint not null, key uuid, shard int) partition by range ("time");
      comment on table ${FORMAT_1_ACTIVITIES} is 'Always empty. A running 0.1.0 looks here before it learns that it must stop.'`);
    await saveDerivation(client, NOTHING_DONE);
  });
}
