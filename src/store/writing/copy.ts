import { pipeline } from "node:stream/promises";
import { type SQL, sql } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import type pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { render } from "../connections.ts";
import { column, commas } from "../sql.ts";

const HEADER = Buffer.from("PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0", "latin1");
const CHUNK_BYTES = 256 * 1024;

/** Rows in COPY's binary format, which spares the server all parsing and us all escaping. */
export class CopyRows {
  readonly #columns: readonly string[];
  readonly #chunks: Buffer[] = [HEADER];
  #buffer = Buffer.alloc(0);
  #view = new DataView(this.#buffer.buffer);
  #length = 0;

  constructor(columns: readonly string[]) {
    this.#columns = columns;
  }

  /** Makes room, and gives the position to write at. */
  #take(bytes: number): number {
    if (this.#length + bytes > this.#buffer.length) {
      if (this.#length > 0) this.#chunks.push(this.#buffer.subarray(0, this.#length));
      this.#buffer = Buffer.allocUnsafeSlow(Math.max(bytes, CHUNK_BYTES));
      this.#view = new DataView(this.#buffer.buffer);
      this.#length = 0;
    }
    this.#length += bytes;
    return this.#length - bytes;
  }

  #field(bytes: number): number {
    const at = this.#take(4 + Math.max(bytes, 0));
    this.#view.setInt32(at, bytes);
    return at + 4;
  }

  #count(fields: number): void {
    const at = this.#take(2);
    this.#view.setInt16(at, fields);
  }

  startRow(): void {
    this.#count(this.#columns.length);
  }

  boolean(value: boolean): void {
    const at = this.#field(1);
    this.#view.setInt8(at, value ? 1 : 0);
  }

  integer(value: number): void {
    const at = this.#field(4);
    this.#view.setInt32(at, value);
  }

  bigint(value: bigint): void {
    const at = this.#field(8);
    this.#view.setBigInt64(at, value);
  }

  double(value: number | null): void {
    const at = this.#field(value === null ? -1 : 8);
    if (value !== null) this.#view.setFloat64(at, value);
  }

  uuid(hex: string): void {
    const at = this.#field(16);
    this.#buffer.write(hex, at, 16, "hex");
  }

  text(value: string | null): void {
    const at = this.#field(value === null ? -1 : Buffer.byteLength(value));
    if (value) this.#buffer.write(value, at);
  }

  async copyInto(client: pg.ClientBase, table: PgTable): Promise<void> {
    this.#count(-1);
    const statement: SQL = sql`copy ${table} (${commas(this.#columns.map(column))}) from stdin (format binary)`;
    await pipeline(
      [...this.#chunks, this.#buffer.subarray(0, this.#length)],
      client.query(copyFrom(render(statement).sql)),
    );
  }
}
