// Every record is unpacked and packed again by today's rules, a page in each transaction. A row is replaced only
// where it comes out differently, so the store answers in full throughout.
import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import type pg from "pg";
import { HOUR } from "../../model/time.ts";
import { execute, transaction } from "../db/connections.ts";
import { CopyData } from "../db/copy.ts";
import { withLock } from "../db/locks.ts";
import { intLiteral } from "../db/sql.ts";
import { PackingThreads } from "../packing/packing-threads.ts";
import { readPackedPage } from "../packing/read-packed.ts";
import { RecordTexts } from "../packing/record-texts.ts";
import { BATCH_AT, encodeRow, ID_COLUMNS, idAt } from "../packing/row-encoding.ts";
import { type PackedRecord, RECORD_PARTS, unpackRecord } from "../packing/unpack-record.ts";
import { activities } from "../tables/activities.ts";
import { periods } from "../tables/rollups.ts";
import { deleteUnusedEntries } from "../upkeep/delete-unused-entries.ts";
import { retireAlteredEntries } from "../upkeep/retire-altered-entries.ts";
import { finishUpkeep, refreshStale } from "../upkeep/upkeep.ts";
import { BatchRows } from "../writing/batch-rows.ts";
import { DictionaryIds } from "../writing/dictionary-ids.ts";
import { findKeyChanges, keyOfStored, saveFormerKeys } from "../writing/former-keys.ts";
import { spanOfRows } from "../writing/insert-activities.ts";
import { discardRollups } from "../writing/period-counts.ts";
import { outlastRaces } from "../writing/races.ts";
import { replaceActivities } from "../writing/replace-activities.ts";
import { type PreparedBatch, prepareBatch } from "../writing/store-batch.ts";
import { type LongWorkOptions, NOTHING_DONE, RULES, readDerivation, saveDerivation, saveDone } from "./progress.ts";

interface StoredRow extends PackedRecord, Record<`${string}_id`, unknown> {
  shard: number;
  batch: number;
  violation_count: number;
  is_error: boolean;
  is_sensitive: boolean;
  blocked: boolean;
  has_text_literals: boolean;
}

const ID_NAMES = ID_COLUMNS.map(toSnakeCase) as `${string}_id`[];
const WORK_BETWEEN_PAUSES_MS = 2000;
const PAUSE_MS = 120;

function encodeStored(data: CopyData, row: StoredRow): void {
  encodeRow(data, {
    ...keyOfStored(row),
    records: row.records,
    bytes: row.bytes,
    executionNanos: row.execution_nanos,
    shard: row.shard,
    violationCount: row.violation_count,
    isError: row.is_error,
    isSensitive: row.is_sensitive,
    blocked: row.blocked,
    hasTextLiterals: row.has_text_literals,
    activityId: row.activity_id,
    literals: row.literals,
    remainder: row.remainder,
  });
  for (const [dictionary, name] of ID_NAMES.entries()) data.view.setInt32(idAt(dictionary), row[name] as number);
  data.view.setInt32(BATCH_AT, row.batch);
}

function changedPositions(stored: StoredRow[], { rows, ids }: PreparedBatch): Set<number> {
  const [before, after] = [new CopyData(), new CopyData()];
  const changed = new Set<number>();
  for (const [position, row] of stored.entries()) {
    before.length = after.length = 0;
    encodeStored(before, row);
    rows.writeTo(after, position, ids, row.batch);
    if (before.bytes.compare(after.bytes, 0, after.length, 0, before.length) !== 0) changed.add(position);
  }
  return changed;
}

class Rebuild {
  readonly #pool: pg.Pool;
  readonly #threads = new PackingThreads();
  readonly #dictionaries: DictionaryIds;

  constructor(pool: pg.Pool) {
    this.#pool = pool;
    this.#dictionaries = new DictionaryIds(pool);
  }

  endIdleThreads(): Promise<void> {
    return this.#threads.endIdle();
  }

  /** Gives how many records are done, or null once all are. The caller holds the upkeep lock. */
  async nextPage(client: pg.ClientBase): Promise<number | null> {
    const state = await readDerivation(client);
    // Another rebuild, which shared the work, may have ended it.
    if (state?.rebuildRules !== RULES) return null;
    const stored = await readPackedPage<StoredRow>(client, sql`${activities}`, RECORD_PARTS, state.done);
    const keys = stored.map(keyOfStored);
    const last = keys.at(-1);
    if (!last) return null;

    const rows = new BatchRows(await this.#threads.pack(RecordTexts.of(stored.map(unpackRecord))));
    const keyChanges = findKeyChanges(keys, rows);
    const prepared = await prepareBatch(this.#pool, this.#dictionaries, rows);
    const changed = changedPositions(stored, prepared);
    await transaction(client, async () => {
      const former = keys.filter((_, position) => changed.has(position));
      const current = rows.distinct.filter(({ position }) => changed.has(position));
      // A row keeps its batch, so a subscriber gets it once.
      await replaceActivities(client, former, prepared, current, ({ position }) => stored[position]?.batch ?? 0);
      await saveFormerKeys(client, keyChanges);
      // Also where no row has changed, so that a damaged rollup is built anew.
      await discardRollups(client, spanOfRows(keys));
      await saveDone(client, last, state.doneCount + stored.length);
    });
    await refreshStale(client, sql`hour + grain <= ${intLiteral(last.time / HOUR)}`);
    return state.doneCount + stored.length;
  }
}

async function begin(client: pg.ClientBase): Promise<void> {
  if ((await readDerivation(client))?.rebuildRules === RULES) return;
  await retireAlteredEntries(client);
  await saveDerivation(client, { rebuildRules: RULES, ...NOTHING_DONE });
}

/** Makes dictionaries and rollups anew from the stored records, or carries on with a rebuild that was stopped. */
export async function rebuild(pool: pg.Pool, { onProgress, signal }: LongWorkOptions = {}): Promise<void> {
  await withLock(pool, "upkeep", begin, signal);
  const [count] = await execute<{ sum: string | null }>(pool, sql`select sum(stored) from ${periods} where grain = 1`);
  const work = new Rebuild(pool);
  for (let pausedAt = performance.now(); ; ) {
    signal?.throwIfAborted();
    const done = await outlastRaces(() => withLock(pool, "upkeep", (client) => work.nextPage(client), signal));
    if (done === null) break;
    onProgress?.({ task: "rebuild", done, total: Math.max(done, Number(count?.sum)) });
    if (performance.now() - pausedAt < WORK_BETWEEN_PAUSES_MS) continue;
    // Others try the lock only at intervals. The pause lets them have it, so the rollups of live records keep up.
    await sleep(PAUSE_MS);
    pausedAt = performance.now();
  }
  await work.endIdleThreads();
  await withLock(pool, "upkeep", async (client) => {
    await deleteUnusedEntries(client);
    await saveDerivation(client, { rules: RULES, rebuildRules: null, ...NOTHING_DONE });
  });
  await finishUpkeep({ pool });
}
