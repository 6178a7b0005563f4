import type { SQL } from "drizzle-orm";
import type { PackedRecord } from "../../store/packing/unpack-record.ts";
import type { ActivitySet } from "../filter/activity-set.ts";
import type { Reader } from "../run/reader.ts";
import type { Position } from "./page.ts";
import { readRecords } from "./read-records.ts";

const PAGE = 1000;

/** Every record of a set, oldest first. No connection is held while the caller works through a page. */
export async function* streamRecords(reader: Reader, set: ActivitySet, where?: SQL): AsyncGenerator<PackedRecord[]> {
  for (let after: Position | null = null; ; ) {
    const window = { after, before: null, take: PAGE, isBackward: false };
    const [rows = []]: PackedRecord[][] = await readRecords(reader, [set], { number: null, direction: "ASC" }, window, {
      where,
    });
    // A stream may run for days.
    reader.trace.length = 0;
    const last = rows.at(-1);
    if (last) yield rows;
    if (!last || rows.length < PAGE) return;
    after = [last.time, last.key];
  }
}
