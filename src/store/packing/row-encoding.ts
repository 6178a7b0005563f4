// A row of activities in COPY's binary format. Its time, key, dictionary ids and batch stand at fixed places, so
// that rows can be sorted and given their ids after they have been encoded.
import type { CopyData } from "../db/copy.ts";
import { DICTIONARIES } from "../tables/dictionary-declarations.ts";

/** All columns but the dictionary ids and the batch. */
export interface RowValues {
  time: bigint;
  /** 32 hexadecimal digits. */
  key: string;
  records: number | null;
  bytes: number | null;
  executionNanos: number | null;
  shard: number;
  violationCount: number;
  isError: boolean;
  isSensitive: boolean;
  blocked: boolean;
  hasTextLiterals: boolean;
  activityId: string | null;
  literals: string | null;
  remainder: string;
}

export const ID_COLUMNS: readonly string[] = DICTIONARIES.map(({ name }) => `${name}Id`);

export const ROW_COLUMNS: readonly string[] = [
  ...["time", "key", ...ID_COLUMNS, "batch", "records", "bytes", "executionNanos", "shard", "violationCount"],
  ...["isError", "isSensitive", "blocked", "hasTextLiterals", "activityId", "literals", "remainder"],
];

// A row begins with its number of fields, in two bytes, and each value follows its length, in four.
export const TIME_AT = 6;
export const KEY_AT = TIME_AT + 12;
export const KEY_END = KEY_AT + 16;
export const idAt = (dictionary: number): number => KEY_END + 4 + 8 * dictionary;
export const BATCH_AT = idAt(DICTIONARIES.length);

/** Leaves the dictionary ids and the batch at 0. */
export function encodeRow(data: CopyData, row: RowValues): void {
  data.startRow(ROW_COLUMNS.length);
  data.bigint(row.time);
  data.uuid(row.key);
  for (let column = 0; column <= ID_COLUMNS.length; column++) data.integer(0);
  data.double(row.records);
  data.double(row.bytes);
  data.double(row.executionNanos);
  data.integer(row.shard);
  data.integer(row.violationCount);
  data.boolean(row.isError);
  data.boolean(row.isSensitive);
  data.boolean(row.blocked);
  data.boolean(row.hasTextLiterals);
  data.text(row.activityId);
  data.text(row.literals);
  data.text(row.remainder);
}
