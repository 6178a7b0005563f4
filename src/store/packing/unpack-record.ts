import { type SQL, sql } from "drizzle-orm";
import { type Activity, readActivity } from "../../model/activity.ts";
import { parseRecord } from "../../model/json-text.ts";
import { dictionaryTables as tables } from "../tables/dictionaries.ts";
import { type Columns, HOLES, RENDERINGS, type Rendering, SEPARATOR } from "./layout.ts";
import { restoreId } from "./short-id.ts";
import { restoreStatement } from "./statement-template.ts";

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
  id_prefix: string | null;
  template: string | null;
}

/** What to select beside the columns of an activity `a` to have a PackedRecord. It reads nothing that is derived. */
export const RECORD_PARTS: SQL = sql`
  (select layout from ${tables.layout} where id = a.layout_id) as layout,
  (select context from ${tables.context} where id = a.context_id) as context,
  (select client from ${tables.client} where id = a.client_id) as client,
  (select id_prefix from ${tables.client} where id = a.client_id) as id_prefix,
  (select template from ${tables.template} where id = a.template_id) as template`;

const HOLE = new RegExp(`[${[...Object.values(HOLES), ...Object.keys(RENDERINGS)].join("")}]`, "g");

function fill(hole: Rendering, columns: Columns): string {
  const { isString, render } = RENDERINGS[hole];
  return isString ? JSON.stringify(render(columns)) : `${render(columns)}`;
}

/** An activity that has only the client block. Where a record had several, the last counts. */
export const readClientPart = (part: string): Activity =>
  readActivity(parseRecord(`{"client":${part.slice(part.lastIndexOf(SEPARATOR) + 1) || null}}`));

/** The JSON text that was stored. */
export function unpackRecord(packed: PackedRecord): string {
  const { template, literals } = packed;
  const columns: Columns = {
    time: BigInt(packed.time),
    activityId: packed.activity_id && restoreId(packed.activity_id, packed.id_prefix),
    statement: template && restoreStatement({ template, literals }),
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
