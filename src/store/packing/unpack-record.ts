import { type SQL, sql } from "drizzle-orm";
import { dictionaryTables as tables } from "../tables/dictionaries.ts";
import { type Columns, HOLES, RENDERINGS, type Rendering, SEPARATOR } from "./layout.ts";
import { restoreId, restoreStatement } from "./short-text.ts";

export interface PackedRecord {
  time: string;
  key: string;
  records: number | null;
  bytes: number | null;
  execution_nanos: number | null;
  activity_id: string | null;
  literals: string | null;
  remainder: string;
  violation_id: number;
  layout: string;
  context: string | null;
  client: string | null;
  session: string | null;
  fingerprint: string | null;
}

/** What to select beside the columns of an activity `a` to have a PackedRecord. */
export const RECORD_PARTS: SQL = sql.join(
  (["layout", "context", "client", "session", "fingerprint"] as const).map((name) => {
    const value = sql.raw(name);
    return sql`(select ${value} from ${tables[name]} where id = a.${value}_id) as ${value}`;
  }),
  sql`, `,
);

// biome-ignore lint/suspicious/noControlCharactersInRegex: holes are control characters
const HOLE = /[\x01-\x03\x10-\x1a]/g;

function fill(hole: Rendering, columns: Columns): string {
  const { isString, render } = RENDERINGS[hole];
  return isString ? JSON.stringify(render(columns)) : `${render(columns)}`;
}

/** The JSON text that was stored. */
export function unpackRecord(packed: PackedRecord): string {
  const columns: Columns = {
    time: BigInt(packed.time),
    activityId: packed.activity_id && restoreId(packed.activity_id, packed.session),
    statement: packed.fingerprint && restoreStatement(packed.fingerprint, packed.literals),
    records: packed.records,
    bytes: packed.bytes,
    executionNanos: packed.execution_nanos,
  };
  const pieces: Record<string, Iterator<string> | undefined> = {
    [HOLES.remainder]: packed.remainder.split(SEPARATOR).values(),
    [HOLES.context]: packed.context?.split(SEPARATOR).values(),
    [HOLES.client]: packed.client?.split(SEPARATOR).values(),
  };
  return packed.layout.replace(HOLE, (hole) => pieces[hole]?.next().value ?? fill(hole as Rendering, columns));
}
