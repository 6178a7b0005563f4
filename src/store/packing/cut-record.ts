import { type Activity, readActivity, readActivityId, readTime } from "../../model/activity.ts";
import { readResponse } from "../../model/blocks.ts";
import { compact, encodable, endOfString, endOfValue, parseRecord } from "../../model/json-text.ts";
import { isReshapedKey } from "../../model/reshape.ts";
import { type JsonObject, object, text } from "../../model/values.ts";
import { type MemberRule, type MemberRules, type Part, RECORD_MEMBERS, UNKNOWN_MEMBER } from "./destinations.ts";
import { type Columns, HOLES, RENDERINGS, SEPARATOR } from "./layout.ts";

export interface CutRecord extends Record<Part | "remainder", string> {
  json: string;
  columns: Columns;
  /** It has a member that a dimension reads and that no cached part accounts for. */
  needsParsing: boolean;
  /** Set where a member may stand for one in another place, so that nothing follows from a part alone. */
  irregular: { record: JsonObject; activity: Activity } | undefined;
}

interface Cut {
  start: number;
  end: number;
  member: MemberRule;
  /** Where a column may give it back. */
  value: unknown;
}

interface CutState {
  json: string;
  cuts: Cut[];
  needsParsing: boolean;
  isRegular: boolean;
}

const [SPACE, QUOTE, COMMA, COLON, OPEN_BRACE, CLOSE_BRACE] = [32, 34, 44, 58, 123, 125];
const HAS_SPACE = -1;

/** These cannot make many layouts, so they stay in the layout and cost a row nothing. */
const CONSTANTS = new Set(["null", "true", "false", "[]", "{}", '""', '"Ok"', '"OK"']);
const isConstant = (json: string, start: number, end: number): boolean =>
  end - start <= "false".length && CONSTANTS.has(json.slice(start, end));

function readScalar(key: string, json: string): unknown {
  if (json.charCodeAt(0) === QUOTE) return json.includes("\\") ? JSON.parse(json) : json.slice(1, -1);
  return key === "activityTimeNanos" ? json : Number(json);
}

function findMember(members: MemberRules, text: string, start: number, end: number): MemberRule | undefined {
  for (const member of members[end - start] ?? []) if (text.startsWith(member.key, start)) return member;
  return undefined;
}

/** The member whose key stands between the quotes at `open` and `close`. */
function memberAt(state: CutState, members: MemberRules, open: number, close: number): MemberRule {
  const member = findMember(members, state.json, open + 1, close);
  if (member) return member;
  const key = state.json.slice(open + 1, close);
  // With an escape it may be a known key.
  if (key.includes("\\") || (members === RECORD_MEMBERS && isReshapedKey(key))) state.isRegular = false;
  return UNKNOWN_MEMBER;
}

/** Members of the context that follow each other make one cut. */
function cutContext(cuts: Cut[], start: number, end: number, member: MemberRule): void {
  const last = cuts[cuts.length - 1];
  if (last?.member.destination === "context" && last.end + 1 === start) last.end = end;
  else cuts.push({ start, end, member, value: undefined });
}

/**
 * Finds the cuts in the object that opens at `open`, and puts the values that columns are read from
 * in `values`. Gives the index after the object.
 */
function scanObject(state: CutState, open: number, members: MemberRules, values: JsonObject): number {
  const { json, cuts } = state;
  let end = open + 1;
  for (let keyStart = end; json.charCodeAt(keyStart) === QUOTE; keyStart = end + 1) {
    const start = endOfString(json, keyStart) + 1;
    if (json.charCodeAt(start - 1) !== COLON || json.charCodeAt(start) <= SPACE) return HAS_SPACE;
    const member = memberAt(state, members, keyStart, start - 2);
    const { key, destination } = member;
    // Of two members with one key the later counts, though the earlier has been cut already.
    if (member.members && key in values) state.isRegular = false;

    if (member.members && json.charCodeAt(start) === OPEN_BRACE) {
      const inner: JsonObject = {};
      values[key] = inner;
      end = scanObject(state, start, member.members, inner);
      state.needsParsing ||= member.needsParsing;
    } else {
      end = endOfValue(json, start);
      const value = member.renderings.length > 0 ? readScalar(key, json.slice(start, end)) : undefined;
      if (value !== undefined || member.members) values[key] = value;
      const staysInLayout = destination === "layout" || (destination === "remainder" && isConstant(json, start, end));
      if (member.needsParsing && !staysInLayout) state.needsParsing = true;
      // A block in quotes, or a column's value in a list or an object, is read only by parsing the record.
      if (!staysInLayout && (member.members || (value !== undefined && "[{".includes(json.charAt(start)))))
        state.isRegular = false;
      if (destination === "context") cutContext(cuts, keyStart, end, member);
      else if (!staysInLayout) cuts.push({ start, end, member, value });
    }
    if (end === HAS_SPACE || json.charCodeAt(end - 1) <= SPACE) return HAS_SPACE;
    if (json.charCodeAt(end) !== COMMA) break;
  }
  return json.charCodeAt(end) === CLOSE_BRACE ? end + 1 : HAS_SPACE;
}

function holeFor({ member, value }: Cut, json: string, columns: Columns): string {
  if (member.destination === "context" || member.destination === "client") return HOLES[member.destination];
  // A string is compared by its value, as Go escapes < and >; a number by its text, to keep every digit.
  const isString = json.charCodeAt(0) === QUOTE;
  for (const hole of member.renderings) {
    const rendering = RENDERINGS[hole];
    if (rendering.isString === isString && rendering.render(columns) === (isString ? value : json)) return hole;
  }
  return HOLES.remainder;
}

function readColumns(record: JsonObject): Columns | null {
  const time = readTime(record);
  if (time === null) return null;
  const { records, bytes, executionNanos } = readResponse(object(record.response) ?? {});
  const statement = text(object(record.request)?.statement);
  return { time, activityId: readActivityId(record), statement, records, bytes, executionNanos };
}

/** `source` is a valid JSON object. Gives null if it has no usable time. */
export function cutRecord(source: string): CutRecord | null {
  const json = encodable(source);
  const state: CutState = { json, cuts: [], needsParsing: false, isRegular: true };
  const values: JsonObject = {};
  const isOneLine = json.startsWith("{") && !json.includes("\n") && !json.includes("\r");
  if (!isOneLine || scanObject(state, 0, RECORD_MEMBERS, values) !== json.length) {
    const compacted = compact(json);
    if (compacted === json) throw new Error("it is not a JSON object");
    return cutRecord(compacted);
  }

  const record = state.isRegular ? undefined : parseRecord(json);
  const columns = readColumns(record ?? values);
  if (!columns) return null;

  let [layout, context, client, remainder, copied] = ["", "", "", "", 0];
  for (const cut of state.cuts) {
    const { start, end } = cut;
    const piece = json.slice(start, end);
    const hole = holeFor(cut, piece, columns);
    if (hole === HOLES.context) context = context ? context + SEPARATOR + piece : piece;
    else if (hole === HOLES.client) client = client ? client + SEPARATOR + piece : piece;
    else if (hole === HOLES.remainder) remainder = remainder ? remainder + SEPARATOR + piece : piece;
    layout += json.slice(copied, start) + hole;
    copied = end;
  }
  layout += json.slice(copied);
  const irregular = record && { record, activity: readActivity(record) };
  return { json, columns, layout, context, client, remainder, needsParsing: state.needsParsing, irregular };
}
