import { sql } from "drizzle-orm";
import type pg from "pg";
import { type Merging, withoutSuffix } from "../../ingest/merging.ts";
import { later, type Span } from "../../model/time.ts";
import { storable } from "../../model/values.ts";
import { execute } from "../db/connections.ts";
import { textArray } from "../db/sql.ts";
import { shortenId } from "../packing/short-id.ts";
import { type PackedRecord, RECORD_PARTS, unpackRecord } from "../packing/unpack-record.ts";
import { activities } from "../tables/activities.ts";
import { timeWithin } from "../tables/spans.ts";
import type { ActivityKey } from "./batch-rows.ts";
import { keyOfStored } from "./former-keys.ts";

export interface StoredPart extends ActivityKey {
  text: string;
  batch: number;
}

/** More ranges would cost more to plan than the rows between them cost to read. */
const MOST_RANGES = 16;

/** These ids never start with their connection's id, so they are stored whole. */
const asStored = (id: string): string => shortenId(storable(id), null);

/** For each activity, the stored ones that may be parts of it. It reads by time, which needs no index but the key. */
export async function findStoredParts(on: pg.Pool | pg.ClientBase, wanted: Merging[]): Promise<StoredPart[][]> {
  const ids = wanted.flatMap(({ ids }) => ids.map((id) => asStored(withoutSuffix(id))));
  const prefixes = wanted.flatMap(({ idPrefix }) => (idPrefix ? [asStored(idPrefix)] : []));
  const inRanges = timeWithin(coverWithRanges(wanted.map(({ span }) => span)));
  const hasId = sql`split_part(activity_id, '#', 1) = any(${textArray(ids)})`;
  const fits = prefixes.length > 0 ? sql`(${hasId} or activity_id ^@ any(${textArray(prefixes)}))` : hasId;
  const rows = await execute<PackedRecord & { batch: number }>(
    on,
    sql`select a.*, ${RECORD_PARTS} from (select * from ${activities} where ${inRanges} and ${fits}) as a`,
  );
  if (rows.length === 0) return wanted.map(() => []);

  const partsById = new Map<string, StoredPart[]>();
  for (const row of rows) {
    const id = withoutSuffix(row.activity_id ?? "");
    const parts = partsById.get(id) ?? [];
    parts.push({ ...keyOfStored(row), text: unpackRecord(row), batch: row.batch });
    partsById.set(id, parts);
  }
  return wanted.map(({ ids, idPrefix, span }) => {
    const prefix = idPrefix && asStored(idPrefix);
    const found = prefix
      ? [...partsById.keys()].filter((id) => id.startsWith(prefix))
      : ids.map((id) => asStored(withoutSuffix(id)));
    return found.flatMap((id) => partsById.get(id) ?? []).filter(({ time }) => time >= span.from && time < span.to);
  });
}

/** A few ranges that hold all the spans, and leave out the widest gaps between them. */
function coverWithRanges(spans: Span[]): Span[] {
  const sorted = spans.toSorted((a, b) => (a.from < b.from ? -1 : Number(a.from > b.from)));
  const start = sorted[0]?.from ?? 0n;
  const gaps: Span[] = [];
  let end = start;
  for (const { from, to } of sorted) {
    if (from > end) gaps.push({ from: end, to: from });
    end = later(end, to);
  }
  const widest = new Set(gaps.toSorted((a, b) => Number(b.to - b.from - (a.to - a.from))).slice(0, MOST_RANGES - 1));
  const cuts = gaps.filter((gap) => widest.has(gap));
  return [start, ...cuts.map(({ to }) => to)].map((from, index) => ({ from, to: cuts[index]?.from ?? end }));
}
