import { sql } from "drizzle-orm";
import type pg from "pg";
import { formatInstant } from "../../model/time.ts";
import { execute } from "../db/connections.ts";
import { intArray, textArray } from "../db/sql.ts";
import type { PackedRecord } from "../packing/unpack-record.ts";
import { formerKeys } from "../tables/derivation.ts";
import type { ActivityKey, BatchRows } from "./batch-rows.ts";

export interface KeyChange {
  former: ActivityKey;
  current: ActivityKey;
}

export const keyOfStored = ({ time, key }: PackedRecord): ActivityKey => ({
  time: BigInt(time),
  key: key.replaceAll("-", ""),
});

/** Compares the keys of stored records with those of the same records packed again. Fails rather than lose one. */
export function findKeyChanges(stored: ActivityKey[], rows: BatchRows): KeyChange[] {
  const [failure] = rows.packed.failures;
  if (failure) {
    const time = formatInstant(stored[failure.position]?.time ?? 0n);
    throw new Error(`The stored activity of ${time} could not be packed again: ${failure.cause}. Nothing was deleted.`);
  }
  return stored
    .map((former, position) => ({ former, current: rows.keyAt(position) }))
    .filter(({ former, current }) => former.time !== current.time || former.key !== current.key);
}

export async function saveFormerKeys(client: pg.ClientBase, changes: KeyChange[]): Promise<void> {
  if (changes.length === 0) return;
  const [former, current] = (["former", "current"] as const).map((side) => {
    const keys = changes.map((change) => change[side]);
    const times = keys.map(({ time }) => time);
    return sql`${intArray(times, "bigint")}, ${textArray(keys.map(({ key }) => key))}::uuid[]`;
  });
  // A key that is current again has no successor, so that following former keys always ends.
  await execute(
    client,
    sql`delete from ${formerKeys} where (former_time, former_key) in (select * from unnest(${current}))`,
  );
  await execute(
    client,
    sql`insert into ${formerKeys} (former_time, former_key, "time", key) select * from unnest(${former}, ${current})
      on conflict (former_time, former_key) do update set "time" = excluded."time", key = excluded.key`,
  );
}
