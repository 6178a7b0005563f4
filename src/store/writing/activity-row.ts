import { DICTIONARIES, type Part } from "../packing/dictionaries.ts";
import type { KnownPart, PackedActivity } from "../packing/packer.ts";
import type { CopyData } from "./copy.ts";

export const COLUMNS = [
  ...["time", "key", "records", "bytes", "executionNanos", "shard", "violationCount"],
  ...["isError", "isSensitive", "blocked", "hasTextLiterals", "activityId", "literals", "remainder"],
  ...DICTIONARIES.map(({ name }) => `${name}Id`),
  "batch",
];

// Each value follows its length, of four bytes.
const [TIME_AT, KEY_AT, KEY_END] = [4, 16, 32];

/**
 * A row that waits for its batch to be written. Its values are encoded at once, since as slices they
 * would keep the whole record's text alive. Only its dictionary ids have to wait.
 */
export class ActivityRow implements Record<Part, KnownPart> {
  readonly context: KnownPart;
  readonly client: KnownPart;
  readonly layout: KnownPart;
  readonly statement: KnownPart;
  readonly #data: CopyData;
  readonly #start: number;
  readonly #end: number;

  /** `data` is shared by the rows of a batch. */
  constructor(packed: PackedActivity, data: CopyData) {
    this.context = packed.context;
    this.client = packed.client;
    this.layout = packed.layout;
    this.statement = packed.statement;
    this.#data = data;
    this.#start = data.length;
    data.bigint(packed.time);
    data.uuid(packed.key);
    data.double(packed.records);
    data.double(packed.bytes);
    data.double(packed.executionNanos);
    data.integer(packed.shard);
    data.integer(packed.layout.violationCount);
    data.boolean(packed.layout.isError);
    data.boolean(packed.layout.isSensitive);
    data.boolean(packed.layout.blocked);
    data.boolean(packed.hasTextLiterals);
    data.text(packed.activityId);
    data.text(packed.literals);
    data.text(packed.remainder);
    this.#end = data.length;
  }

  get time(): bigint {
    return this.#data.view.getBigInt64(this.#start + TIME_AT);
  }

  get key(): string {
    return this.#data.bytes.toString("hex", this.#start + KEY_AT, this.#start + KEY_END);
  }

  /** By time, which is never negative, and then by key. */
  static compare(a: ActivityRow, b: ActivityRow): number {
    for (let at = TIME_AT; at < KEY_END; at += 4) {
      const difference = a.#data.view.getUint32(a.#start + at) - b.#data.view.getUint32(b.#start + at);
      if (difference !== 0) return difference;
    }
    return 0;
  }

  writeTo(copy: CopyData, batch: number): void {
    const { context, client, layout, statement } = this;
    copy.startRow(COLUMNS.length);
    copy.append(this.#data, this.#start, this.#end);
    for (let index = 0; index < DICTIONARIES.length; index++) {
      copy.integer(context.ids[index] || client.ids[index] || layout.ids[index] || statement.ids[index] || 0);
    }
    copy.integer(batch);
  }
}
