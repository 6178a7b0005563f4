import { CopyData } from "../db/copy.ts";
import type { DictionaryValue, PackedActivity, Packer } from "./packer.ts";
import { type RecordTexts, readRecordTexts } from "./record-texts.ts";
import { encodeRow, idAt, KEY_END, TIME_AT } from "./row-encoding.ts";

/** Records as rows, in plain data that can pass between threads. A position is a record's index among those given. */
export interface PackedBatch {
  /** In the place of each dictionary id stands a slot: 1 for the first of the batch's values, or 0 for none. */
  rows: Uint8Array;
  /** Where the row at each position starts, and where the last one ends. */
  rowStarts: Uint32Array;
  /** Positions in key order. Of records that are the same activity, only the first is listed. */
  order: Uint32Array;
  failures: { position: number; cause: string; text: string }[];
  values: {
    dictionaries: Uint8Array;
    /** Four words each. */
    digests: Int32Array;
    /** The entries of each value, as JSON texts back to back. Few are ever read. */
    entries: string;
    entryStarts: Uint32Array;
  };
}

const NO_TIME = "it has no time from 1970 to 2200 in activityTime, activityTimeNanos or time";
const TYPICAL_ROW_BYTES = 320;

let lastBatch = 0;

/** The row, or the cause of its rejection. */
function tryToPack(packer: Packer, json: Buffer): PackedActivity | string {
  try {
    return packer.pack(json) ?? NO_TIME;
  } catch (error) {
    return `it could not be read: ${(error as Error).message}`;
  }
}

function describeValues(values: DictionaryValue[]): PackedBatch["values"] {
  const entryStarts = new Uint32Array(values.length + 1);
  const dictionaries = new Uint8Array(values.length);
  for (const [index, { json, dictionary }] of values.entries()) {
    entryStarts[index + 1] = (entryStarts[index] as number) + json.length;
    dictionaries[index] = dictionary;
  }
  const digests = new Int32Array(4 * values.length);
  Buffer.from(digests.buffer).write(values.map(({ digest }) => digest).join(""), "hex");
  return { dictionaries, digests, entries: values.map(({ json }) => json).join(""), entryStarts };
}

/** In key order, importers with overlapping batches cannot deadlock. The sort is stable, so the first copy stays. */
function inKeyOrder(positions: number[], view: DataView, rowStarts: Uint32Array): Uint32Array {
  // A time is never negative, so its bytes sort as it does.
  const compare = (a: number, b: number): number => {
    const [first, second] = [rowStarts[a] as number, rowStarts[b] as number];
    for (let at = TIME_AT; at < KEY_END; at += 4) {
      const difference = view.getUint32(first + at) - view.getUint32(second + at);
      if (difference !== 0) return difference;
    }
    return 0;
  };
  positions.sort(compare);
  return Uint32Array.from(
    positions.filter((position, index) => index === 0 || compare(positions[index - 1] as number, position) !== 0),
  );
}

export function packBatch(packer: Packer, records: Pick<RecordTexts, "bytes" | "count">): PackedBatch {
  const batch = ++lastBatch;
  const data = new CopyData(records.count * TYPICAL_ROW_BYTES);
  const rowStarts = new Uint32Array(records.count + 1);
  const [positions, failures, values]: [number[], PackedBatch["failures"], DictionaryValue[]] = [[], [], []];
  let position = 0;
  for (const json of readRecordTexts(records.bytes)) {
    const start = data.length;
    const packed = tryToPack(packer, json);
    if (typeof packed === "string") {
      failures.push({ position, cause: packed, text: json.toString() });
    } else {
      positions.push(position);
      encodeRow(data, packed);
      for (const value of packed.values) {
        if (value.batch !== batch) value.slot = values.push(value);
        value.batch = batch;
        data.view.setInt32(start + idAt(value.dictionary), value.slot);
      }
    }
    rowStarts[++position] = data.length;
  }
  const order = inKeyOrder(positions, data.view, rowStarts);
  return { rows: data.bytes.subarray(0, data.length), rowStarts, order, failures, values: describeValues(values) };
}
