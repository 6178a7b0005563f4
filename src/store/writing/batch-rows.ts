import type { CopyData } from "../db/copy.ts";
import type { PackedBatch } from "../packing/pack-batch.ts";
import { BATCH_AT, ID_COLUMNS, idAt, KEY_AT, KEY_END, TIME_AT } from "../packing/row-encoding.ts";

export interface BatchRow {
  /** Its record's index among those that were packed. */
  position: number;
  time: bigint;
}

/** What decides whether two records are the same activity. */
export interface ActivityKey {
  time: bigint;
  /** 32 hexadecimal digits. */
  key: string;
}

/** Reads the rows of a packed batch. */
export class BatchRows {
  readonly packed: PackedBatch;
  /** Each activity once, in key order. */
  readonly distinct: BatchRow[];
  readonly #bytes: Buffer;

  constructor(packed: PackedBatch) {
    this.packed = packed;
    this.#bytes = Buffer.from(packed.rows.buffer, packed.rows.byteOffset, packed.rows.length);
    const view = new DataView(packed.rows.buffer, packed.rows.byteOffset);
    this.distinct = Array.from(packed.order, (position) => ({
      position,
      time: view.getBigInt64(this.#startOf(position) + TIME_AT),
    }));
  }

  #startOf(position: number): number {
    return this.packed.rowStarts[position] as number;
  }

  keyAt(position: number): ActivityKey {
    const start = this.#startOf(position);
    const key = this.#bytes.toString("hex", start + KEY_AT, start + KEY_END);
    return { time: this.#bytes.readBigInt64BE(start + TIME_AT), key };
  }

  /** Adds a row to the data, with the id of each of its slots. */
  writeTo(data: CopyData, position: number, ids: Int32Array, batch: number): void {
    const start = data.length;
    data.append(this.packed.rows.subarray(this.#startOf(position), this.#startOf(position + 1)));
    const { view } = data;
    for (let at = start + idAt(0); at < start + idAt(ID_COLUMNS.length); at += 8) {
      view.setInt32(at, ids[view.getInt32(at)] as number);
    }
    view.setInt32(start + BATCH_AT, batch);
  }
}
