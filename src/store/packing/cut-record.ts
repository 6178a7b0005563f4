import { readActivityId, readTime } from "../../model/activity.ts";
import { readResponse } from "../../model/blocks.ts";
import { compact, encodable, endOfString, endOfValue } from "../../model/json-text.ts";
import { type JsonObject, object, text } from "../../model/values.ts";
import {
  type Columns,
  type Destination,
  type Destinations,
  HOLES,
  type Member,
  PLACES,
  RENDERINGS,
  SEPARATOR,
} from "./layout.ts";

export interface CutRecord {
  json: string;
  columns: Columns;
  layout: string;
  context: string;
  client: string;
  remainder: string;
  /** Its dictionary entries follow from its parts alone, so those of an earlier record with the same parts hold. */
  isRegular: boolean;
  /** Some entries of its layout are read from its remainder. */
  hasEntries: boolean;
}

interface Cut {
  start: number;
  end: number;
  place: Exclude<Destination, Destinations | "layout">;
  /** Where a column is read from it. */
  value: unknown;
}

interface CutState {
  json: string;
  cuts: Cut[];
  isRegular: boolean;
  hasEntries: boolean;
}

const [SPACE, QUOTE, COMMA, COLON, OPEN_BRACE, CLOSE_BRACE] = [32, 34, 44, 58, 123, 125];
const HAS_SPACE = -1;

function readScalar(key: string, json: string): unknown {
  if (json.charCodeAt(0) === QUOTE) return json.includes("\\") ? JSON.parse(json) : json.slice(1, -1);
  return key === "activityTimeNanos" ? json : Number(json);
}

const UNKNOWN: Member = { key: "", place: "remainder" };

function findMember(places: Destinations, text: string, start: number, end: number): Member | undefined {
  for (const member of places.members[end - start] ?? []) if (text.startsWith(member.key, start)) return member;
  return undefined;
}

/** The member whose key stands between the quotes at `open` and `close`. */
function memberAt(places: Destinations, json: string, open: number, close: number): Member {
  const member = findMember(places, json, open + 1, close);
  if (member) return member;
  const spelling = json.slice(open, close + 1);
  const key: string = spelling.includes("\\") ? JSON.parse(spelling) : "";
  return findMember(places, key, 0, key.length) ?? UNKNOWN;
}

/** Members of the context that follow each other make one cut. */
function cutContext(cuts: Cut[], start: number, end: number): void {
  const last = cuts[cuts.length - 1];
  if (last?.place === "context" && last.end + 1 === start) last.end = end;
  else cuts.push({ start, end, place: "context", value: undefined });
}

/**
 * Finds the cuts in the object that opens at `open`, and puts the values that columns are read from
 * in `values`. Gives the index after the object.
 */
function scanObject(scan: CutState, open: number, places: Destinations, values: JsonObject): number {
  const { json } = scan;
  let end = open + 1;
  for (let member = end; json.charCodeAt(member) === QUOTE; member = end + 1) {
    const start = endOfString(json, member) + 1;
    if (json.charCodeAt(start - 1) !== COLON || json.charCodeAt(start) <= SPACE) return HAS_SPACE;
    const { key, place } = memberAt(places, json, member, start - 2);

    if (typeof place === "object" && !Array.isArray(place)) {
      if (key in values) scan.isRegular = false;
      const inner: JsonObject = {};
      values[key] = inner;
      const isObject = json.charCodeAt(start) === OPEN_BRACE;
      end = isObject ? scanObject(scan, start, place, inner) : endOfValue(json, start);
      if (!isObject) scan.cuts.push({ start, end, place: "remainder", value: undefined });
    } else {
      end = endOfValue(json, start);
      if (place === "entries" && json.startsWith("[", start) && end > start + 2) scan.hasEntries = true;
      const value = Array.isArray(place) ? readScalar(key, json.slice(start, end)) : undefined;
      if (value !== undefined) values[key] = value;
      if (place === "context") cutContext(scan.cuts, member, end);
      else if (place !== "layout") scan.cuts.push({ start, end, place, value });
    }
    if (end === HAS_SPACE || json.charCodeAt(end - 1) <= SPACE) return HAS_SPACE;
    if (json.charCodeAt(end) !== COMMA) break;
  }
  return json.charCodeAt(end) === CLOSE_BRACE ? end + 1 : HAS_SPACE;
}

function holeFor({ place, value }: Cut, json: string, columns: Columns): string {
  if (place === "context" || place === "client") return HOLES[place];
  if (!Array.isArray(place)) return HOLES.remainder;
  // A string is compared by its value, as Go escapes < and >; a number by its text, to keep every digit.
  const isString = json.charCodeAt(0) === QUOTE;
  for (const hole of place) {
    const rendering = RENDERINGS[hole];
    if (rendering.isString === isString && rendering.render(columns) === (isString ? value : json)) return hole;
  }
  return HOLES.remainder;
}

/** `source` is a valid JSON object. Gives null if it has no usable time. */
export function cutRecord(source: string): CutRecord | null {
  const json = encodable(source);
  const scan: CutState = { json, cuts: [], isRegular: true, hasEntries: false };
  const values: JsonObject = {};
  const isOneLine = json.startsWith("{") && !json.includes("\n") && !json.includes("\r");
  if (!isOneLine || scanObject(scan, 0, PLACES, values) !== json.length) {
    const compacted = compact(json);
    if (compacted === json) throw new Error("it is not a JSON object");
    return cutRecord(compacted);
  }

  const time = readTime(values);
  if (time === null) return null;
  const { records, bytes, executionNanos } = readResponse(object(values.response) ?? {});
  const statement = text(object(values.request)?.statement);
  const columns = { time, activityId: readActivityId(values), statement, records, bytes, executionNanos };

  let [layout, context, client, remainder, copied] = ["", "", "", "", 0];
  for (const cut of scan.cuts) {
    const { start, end } = cut;
    const piece = json.slice(start, end);
    const hole = holeFor(cut, piece, columns);
    if (hole === HOLES.context) context = context ? context + SEPARATOR + piece : piece;
    else if (hole === HOLES.client) client = client ? client + SEPARATOR + piece : piece;
    else if (hole === HOLES.remainder) remainder = remainder ? remainder + SEPARATOR + piece : piece;
    layout += json.slice(copied, start) + hole;
    copied = end;
  }
  const { isRegular, hasEntries } = scan;
  return { json, columns, layout: layout + json.slice(copied), context, client, remainder, isRegular, hasEntries };
}
