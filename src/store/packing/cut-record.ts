import { type Activity, readActivity, readActivityId, readTime } from "../../model/activity.ts";
import { readResponse } from "../../model/blocks.ts";
import { compact, parseRecord } from "../../model/json-text.ts";
import { isReshapedKey } from "../../model/reshape.ts";
import { type JsonObject, object, text } from "../../model/values.ts";
import { type MemberRule, type MemberRules, type Part, RECORD_MEMBERS, UNKNOWN_MEMBER } from "./destinations.ts";
import * as Json from "./json-bytes.ts";
import { type Columns, HOLES, RENDERINGS } from "./layout.ts";
import { PartBytes } from "./part-bytes.ts";

/** Its parts hold only until the next record is cut. */
export interface CutRecord extends Record<Part | "remainder", PartBytes> {
  json: Buffer;
  cuts: readonly Cut[];
  columns: Columns;
  /** The derivations, as bits, that read a member of it for which no cached part accounts. */
  uncached: number;
  /** Set where a member may stand for one in another place, so that nothing follows from a part alone. */
  irregular: { record: JsonObject; activity: Activity } | undefined;
}

interface Cut {
  start: number;
  end: number;
  member: MemberRule;
  /** Where a column may give it back: a string's value, or any other value's text. */
  value: string | undefined;
}

interface CutState {
  json: Buffer;
  view: DataView;
  /** One character for each byte, from which ASCII is sliced at little cost. */
  latin1: string;
  cuts: Cut[];
  uncached: number;
  isRegular: boolean;
}

const { QUOTE, COMMA, COLON, SPACE, OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET, HAS_SPACE, endOfString, endOfValue, hasAt } =
  Json;

const [layout, context, client, remainder] = [new PartBytes(), new PartBytes(), new PartBytes(), new PartBytes()];

/** These cannot make many layouts, so they stay in the layout and cost a row nothing. */
const CONSTANTS = new Set(["null", "true", "false", "[]", "{}", '""', '"Ok"', '"OK"']);
const isConstant = ({ latin1 }: CutState, start: number, end: number): boolean =>
  end - start <= "false".length && CONSTANTS.has(latin1.slice(start, end));

function readString({ json, view, latin1 }: CutState, start: number, end: number): string {
  if (Json.isLiteralAscii(view, start, end)) return latin1.slice(start + 1, end - 1);
  const quoted = json.toString("utf8", start, end);
  return quoted.includes("\\") ? JSON.parse(quoted) : quoted.slice(1, -1);
}

/** The member whose key stands between the quotes at `open` and `close`. */
function memberAt(state: CutState, members: MemberRules, open: number, close: number): MemberRule {
  const candidates = members[close - open - 1];
  if (candidates) for (const member of candidates) if (hasAt(state.view, open + 1, member.key)) return member;
  const key = state.latin1.slice(open + 1, close);
  // With an escape it may be a known key.
  if (key.includes("\\") || (members === RECORD_MEMBERS && isReshapedKey(readString(state, open, close + 1)))) {
    state.isRegular = false;
  }
  return UNKNOWN_MEMBER;
}

/** Members of the context that follow each other make one cut. */
function cutContext(cuts: Cut[], start: number, end: number, member: MemberRule): void {
  const last = cuts.at(-1);
  const isJoined = last?.member.destination === "context" && last.end + 1 === start && !member.uncached;
  if (isJoined) last.end = end;
  else cuts.push({ start, end, member, value: undefined });
}

/** Cuts the value of a member that is not cut further, and puts it in `values` if a column is read from it. */
function cutMember(
  state: CutState,
  member: MemberRule,
  keyStart: number,
  start: number,
  end: number,
  values: JsonObject,
): void {
  const { key, destination } = member;
  const first = state.view.getUint8(start);
  let value: string | undefined;
  if (member.renderings.length > 0) {
    value = first === QUOTE ? readString(state, start, end) : state.latin1.slice(start, end);
    values[key] = first === QUOTE || key === "activityTimeNanos" ? value : Number(value);
  } else if (member.members) values[key] = undefined;
  if (destination === "layout" || (destination === "remainder" && isConstant(state, start, end))) return;

  state.uncached |= member.uncached;
  // A block in quotes, or a column's value in a list or an object, is read only by parsing the record.
  if (member.members || (value !== undefined && (first === OPEN_BRACE || first === OPEN_BRACKET)))
    state.isRegular = false;
  if (destination === "context") cutContext(state.cuts, keyStart, end, member);
  else state.cuts.push({ start, end, member, value });
}

/** Finds the cuts in the object that opens at `open`. Gives the index after the object. */
function scanObject(state: CutState, open: number, members: MemberRules, values: JsonObject): number {
  const { view, json } = state;
  const limit = json.length;
  let end = open + 1;
  for (let keyStart = end; json[keyStart] === QUOTE; keyStart = end + 1) {
    const start = endOfString(view, keyStart, limit) + 1;
    if (json[start - 1] !== COLON || (json[start] ?? 0) <= SPACE) return HAS_SPACE;
    const member = memberAt(state, members, keyStart, start - 2);
    // Of two members with one key the later counts, though the earlier has been cut already.
    if (member.members && member.key in values) state.isRegular = false;

    const inner = member.members && json[start] === OPEN_BRACE ? {} : undefined;
    end = inner ? scanObject(state, start, member.members as MemberRules, inner) : endOfValue(view, start, limit);
    if (end === HAS_SPACE || view.getUint8(end - 1) <= SPACE) return HAS_SPACE;
    if (inner) {
      values[member.key] = inner;
      state.uncached |= member.uncached;
    } else cutMember(state, member, keyStart, start, end, values);
    if (json[end] !== COMMA) break;
  }
  return json[end] === CLOSE_BRACE ? end + 1 : HAS_SPACE;
}

function holeFor({ member, value }: Cut, isString: boolean, columns: Columns): string {
  if (member.destination === "context") return HOLES.context;
  if (member.destination === "client") return HOLES.client;
  // A string is compared by its value, as Go escapes < and >; a number by its text, to keep every digit.
  for (const hole of member.renderings) {
    const rendering = RENDERINGS[hole];
    if (rendering.isString === isString && rendering.render(columns) === value) return hole;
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

function fillParts({ json, view, cuts }: CutState, columns: Columns): void {
  for (const part of [layout, context, client, remainder]) part.clear();
  let copied = 0;
  for (const cut of cuts) {
    const { start, end } = cut;
    const hole = holeFor(cut, json[start] === QUOTE, columns);
    if (hole === HOLES.context) context.addSeparated(view, start, end);
    else if (hole === HOLES.client) client.addSeparated(view, start, end);
    else if (hole === HOLES.remainder) remainder.addSeparated(view, start, end);
    layout.add(view, copied, start);
    layout.addCode(hole);
    copied = end;
  }
  layout.add(view, copied, json.length);
}

/** `json` is a valid JSON object in valid UTF-8. Gives null if it has no usable time. */
export function cutRecord(json: Buffer): CutRecord | null {
  const view = new DataView(json.buffer, json.byteOffset, json.length);
  const state: CutState = { json, view, latin1: json.toString("latin1"), cuts: [], uncached: 0, isRegular: true };
  const values: JsonObject = {};
  if (json[0] !== OPEN_BRACE || scanObject(state, 0, RECORD_MEMBERS, values) !== json.length) {
    const compacted = compact(state.latin1);
    if (compacted.length === json.length) throw new Error("it is not a JSON object");
    return cutRecord(Buffer.from(compacted, "latin1"));
  }

  const record = state.isRegular ? undefined : parseRecord(json.toString());
  const columns = readColumns(record ?? values);
  if (!columns) return null;
  fillParts(state, columns);
  const irregular = record && { record, activity: readActivity(record) };
  return { json, cuts: state.cuts, columns, layout, context, client, remainder, uncached: state.uncached, irregular };
}

/** The record with only the members of its layout and those that uncached derivations read. It parses in half the time. */
export function reducedRecord({ json, cuts }: CutRecord): string {
  let [reduced, copied] = ["", 0];
  const latin1 = json.toString("latin1");
  for (const { start, end, member } of cuts) {
    if (member.uncached) continue;
    reduced += latin1.slice(copied, start) + (member.destination === "context" ? '"stream":null' : "null");
    copied = end;
  }
  return Buffer.from(reduced + latin1.slice(copied), "latin1").toString();
}
