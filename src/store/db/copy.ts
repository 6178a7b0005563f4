import { pipeline } from "node:stream/promises";
import { type SQL, sql } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import type pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { render } from "./connections.ts";
import { column, commas } from "./sql.ts";

const HEADER = Buffer.from("PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0", "latin1");
const TRAILER = Buffer.from([0xff, 0xff]);

/** Values in COPY's binary format, which spares the server all parsing and us all escaping. */
export class CopyData {
  bytes: Buffer;
  view: DataView;
  length = 0;

  /** Starts with room for so many bytes, or in memory that is no longer used. */
  constructor(room: number | ArrayBuffer = 4096) {
    this.bytes = typeof room === "number" ? Buffer.allocUnsafeSlow(room) : Buffer.from(room);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Makes room, and gives the position to write at. */
  #take(count: number): number {
    if (this.length + count > this.bytes.length) {
      const grown = Buffer.allocUnsafeSlow(2 * this.length + count);
      this.bytes.copy(grown, 0, 0, this.length);
      this.bytes = grown;
      this.view = new DataView(grown.buffer);
    }
    this.length += count;
    return this.length - count;
  }

  #field(bytes: number): number {
    const at = this.#take(4 + Math.max(bytes, 0));
    this.view.setInt32(at, bytes);
    return at + 4;
  }

  startRow(fields: number): void {
    const at = this.#take(2);
    this.view.setInt16(at, fields);
  }

  boolean(value: boolean): void {
    const at = this.#field(1);
    this.view.setInt8(at, value ? 1 : 0);
  }

  integer(value: number): void {
    const at = this.#field(4);
    this.view.setInt32(at, value);
  }

  bigint(value: bigint): void {
    const at = this.#field(8);
    this.view.setBigInt64(at, value);
  }

  double(value: number | null): void {
    const at = this.#field(value === null ? -1 : 8);
    if (value !== null) this.view.setFloat64(at, value);
  }

  uuid(hex: string): void {
    const at = this.#field(16);
    this.bytes.write(hex, at, 16, "hex");
  }

  text(value: string | null): void {
    const at = this.#field(value === null ? -1 : Buffer.byteLength(value));
    if (value) this.bytes.write(value, at);
  }

  encodedText(utf8: Uint8Array): void {
    const at = this.#field(utf8.length);
    this.bytes.set(utf8, at);
  }

  /** Adds values that were encoded earlier. */
  append(encoded: Uint8Array): void {
    const at = this.#take(encoded.length);
    this.bytes.set(encoded, at);
  }

  async copyInto(client: pg.ClientBase, table: PgTable, columns: readonly string[]): Promise<void> {
    const statement: SQL = sql`copy ${table} (${commas(columns.map(column))}) from stdin (format binary)`;
    await pipeline(
      [HEADER, this.bytes.subarray(0, this.length), TRAILER],
      client.query(copyFrom(render(statement).sql)),
    );
  }
}
