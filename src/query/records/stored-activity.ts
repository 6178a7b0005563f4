import { type SQL, sql } from "drizzle-orm";
import { type Activity, readActivity } from "../../model/activity.ts";
import { parseRecord } from "../../model/json-text.ts";
import { ALL_TIME } from "../../model/time.ts";
import { storable } from "../../model/values.ts";
import { anyOf, intLiteral } from "../../store/db/sql.ts";
import { IS_WHOLE_ID, prefixesOf, shortenId } from "../../store/packing/short-id.ts";
import { type PackedRecord, RECORD_PARTS, unpackRecord } from "../../store/packing/unpack-record.ts";
import { activities } from "../../store/tables/activities.ts";
import { formerKeys } from "../../store/tables/derivation.ts";
import { dictionaryTables } from "../../store/tables/dictionaries.ts";
import { compile } from "../filter/compile.ts";
import { and } from "../filter/condition.ts";
import { entryPasses } from "../filter/match-sql.ts";
import { NEVER } from "../filter/predicate.ts";
import { hullOf, readPeriods } from "../plan/periods.ts";
import type { Reader } from "../run/reader.ts";

/** Its typed fields are read from the stored record by the same code that read it on import. */
export interface StoredActivity extends Activity {
  /** With `key`, its place in the store. */
  time: bigint;
  key: string;
  raw: string;
}

export function toStoredActivity(packed: PackedRecord): StoredActivity {
  const raw = unpackRecord(packed);
  return { ...readActivity(parseRecord(raw)), time: BigInt(packed.time), key: packed.key, raw };
}

/** Makes a PackedRecord of each row of activities that `rows` gives. */
export const withRecords = (rows: SQL): SQL => sql`select a.*, ${RECORD_PARTS} from (${rows}) as a`;

async function findWhere(reader: Reader, where: SQL, ending: SQL): Promise<StoredActivity[]> {
  const [visible = NEVER] = await compile(reader, [and()], hullOf([ALL_TIME], await reader.once(readPeriods)));
  const rows = sql`select * from ${activities} as a where ${where} and ${visible.sql} ${ending}`;
  return (await reader.run<PackedRecord>("activity", withRecords(rows), ["records"])).map(toStoredActivity);
}

export async function findActivity(reader: Reader, time: bigint, key: string): Promise<StoredActivity | null> {
  const [found] = await findWhere(reader, sql`"time" = ${intLiteral(time)} and key = ${key}::uuid`, sql``);
  if (found) return found;
  const [moved] = await reader.run<{ time: string; key: string }>(
    "activity",
    sql`select "time", key from ${formerKeys} where former_time = ${intLiteral(time)} and former_key = ${key}::uuid`,
  );
  return moved ? findActivity(reader, BigInt(moved.time), moved.key) : null;
}

export async function findByActivityId(reader: Reader, given: string): Promise<StoredActivity | null> {
  const activityId = storable(given);
  const prefixes = prefixesOf(activityId).filter((prefix) => prefix.isWellFormed());
  const sessions = await reader.run<{ id: number; session: string }>(
    "sessions",
    sql`select id, session from ${dictionaryTables.session} where ${entryPasses("session", [{ dimension: "session", in: prefixes }])}`,
  );
  const wholeId = shortenId(activityId, null);
  const where = anyOf([
    sql`(${IS_WHOLE_ID} and hashtext(activity_id) = hashtext(${wholeId}) and activity_id = ${wholeId})`,
    ...sessions.map(
      ({ id, session }) => sql`(session_id = ${intLiteral(id)} and activity_id = ${shortenId(activityId, session)})`,
    ),
  ]);
  // Adding 0 keeps the server from walking the whole index of times in search of it.
  return (await findWhere(reader, where, sql`order by "time" + 0 desc, key desc limit 1`))[0] ?? null;
}
