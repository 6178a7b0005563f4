import type pg from "pg";
import type { Merging } from "../../ingest/merging.ts";
import { transaction } from "../db/connections.ts";
import { withLock } from "../db/locks.ts";
import { PackingThreads } from "../packing/packing-threads.ts";
import { RecordTexts } from "../packing/record-texts.ts";
import { BatchRows } from "./batch-rows.ts";
import { DictionaryIds } from "./dictionary-ids.ts";
import { findStoredParts, type StoredPart } from "./find-stored-parts.ts";
import { findKeyChanges, saveFormerKeys } from "./former-keys.ts";
import { outlastRaces } from "./races.ts";
import { replaceActivities } from "./replace-activities.ts";
import { prepareBatch } from "./store-batch.ts";

const CACHE_SCALE = 0.01;

/** Replaces the stored parts of each activity with the whole. Gives those of which no part is stored any more. */
export function completeActivities(pool: pg.Pool, wanted: Merging[]): Promise<Merging[]> {
  return outlastRaces(() => withLock(pool, "upkeep", (client) => complete(pool, client, wanted)));
}

async function complete(pool: pg.Pool, client: pg.ClientBase, wanted: Merging[]): Promise<Merging[]> {
  // They are read again under the lock, because another importer may have completed or pruned them meanwhile.
  const found = await findStoredParts(client, wanted);
  const wholes: { text: string; parts: StoredPart[] }[] = [];
  const unmatched: Merging[] = [];
  for (const [index, merging] of wanted.entries()) {
    const stored = found[index] ?? [];
    const result = merging.merge(stored.map(({ text }) => text));
    if (result === "stored") continue;
    if (result.replaces.length === 0) unmatched.push(merging);
    else wholes.push({ text: result.text, parts: result.replaces.map((at) => stored[at] as StoredPart) });
  }
  if (wholes.length === 0) return unmatched;

  const rows = new BatchRows(
    await new PackingThreads(CACHE_SCALE).pack(RecordTexts.of(wholes.map(({ text }) => text))),
  );
  const firstParts = wholes.map(({ parts }) => parts[0] as StoredPart);
  const keyChanges = findKeyChanges(firstParts, rows);
  const prepared = await prepareBatch(pool, new DictionaryIds(pool, CACHE_SCALE), rows);
  const former = wholes.flatMap(({ parts }) => parts).sort((a, b) => Number(a.time - b.time));
  await transaction(client, async () => {
    // A row keeps its batch, so a subscriber gets it once.
    await replaceActivities(
      client,
      former,
      prepared,
      rows.distinct,
      ({ position }) => firstParts[position]?.batch ?? 0,
    );
    await saveFormerKeys(client, keyChanges);
  });
  return unmatched;
}
