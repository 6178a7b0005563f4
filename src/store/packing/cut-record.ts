import { readActivityId, readTime } from "../../model/activity.ts";
import { readResponse } from "../../model/blocks.ts";
import { compact, encodable, endOfString, endOfValue } from "../../model/json-text.ts";
import { type JsonObject, object, text } from "../../model/values.ts";
import { type Columns, HOLES, PLACES, type Place, type Places, RENDERINGS, SEPARATOR } from "./layout.ts";

export interface CutRecord {
  json: string;
  columns: Columns;
  layout: string;
  context: string;
  client: string;
  remainder: string;
  /** Its dictionary entries follow from its parts alone, so those of an earlier record with the same parts hold. */
  isRegular: boolean;
}

interface Cut {
  start: number;
  end: number;
  place: Exclude<Place, Places | "layout">;
}

interface Scan {
  json: string;
  cuts: Cut[];
  isRegular: boolean;
}

const [SPACE, QUOTE, COMMA, COLON, OPEN_BRACE, CLOSE_BRACE] = [32, 34, 44, 58, 123, 125];
const HAS_SPACE = -1;

function readScalar(key: string, json: string): unknown {
  if (json.charCodeAt(0) === QUOTE) return json.includes("\\") ? JSON.parse(json) : json.slice(1, -1);
  return key === "activityTimeNanos" ? json : Number(json);
}

/**
 * Finds the cuts in the object that opens at `open`, and puts the values that columns are read from
 * in `values`. Gives the index after the object. This is several times as fast as JSON.parse.
 */
function scanObject(scan: Scan, open: number, places: Places, values: JsonObject): number {
  const { json } = scan;
  let end = open + 1;
  for (let member = end; json.charCodeAt(member) === QUOTE; member = end + 1) {
    const start = endOfString(json, member) + 1;
    if (json.charCodeAt(start - 1) !== COLON || json.charCodeAt(start) <= SPACE) return HAS_SPACE;
    const spelling = json.slice(member + 1, start - 2);
    const key: string = spelling.includes("\\") ? JSON.parse(`"${spelling}"`) : spelling;
    const place = places.get(key) ?? "remainder";

    if (place instanceof Map) {
      if (key in values) scan.isRegular = false;
      const inner: JsonObject = {};
      values[key] = inner;
      const isObject = json.charCodeAt(start) === OPEN_BRACE;
      end = isObject ? scanObject(scan, start, place, inner) : endOfValue(json, start);
      if (!isObject) scan.cuts.push({ start, end, place: "remainder" });
    } else {
      end = endOfValue(json, start);
      if (place === "entries" && json.startsWith("[", start) && end > start + 2) scan.isRegular = false;
      if (Array.isArray(place)) values[key] = readScalar(key, json.slice(start, end));
      if (place !== "layout") scan.cuts.push({ start: place === "context" ? member : start, end, place });
    }
    if (end === HAS_SPACE || json.charCodeAt(end - 1) <= SPACE) return HAS_SPACE;
    if (json.charCodeAt(end) !== COMMA) break;
  }
  return json.charCodeAt(end) === CLOSE_BRACE ? end + 1 : HAS_SPACE;
}

function holeFor(place: Cut["place"], json: string, columns: Columns): string {
  if (place === "context" || place === "client") return HOLES[place];
  if (!Array.isArray(place)) return HOLES.remainder;
  // Go escapes < and >, which changes the text of a statement but not its value.
  const value = json.startsWith('"') && json.includes("\\") ? JSON.stringify(JSON.parse(json)) : json;
  for (const hole of place) if (RENDERINGS[hole](columns) === value) return hole;
  return HOLES.remainder;
}

/** `source` is a valid JSON object. Gives null if it has no usable time. */
export function cutRecord(source: string): CutRecord | null {
  const json = encodable(source);
  const scan: Scan = { json, cuts: [], isRegular: true };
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
  for (const { start, end, place } of scan.cuts) {
    const piece = json.slice(start, end);
    const hole = holeFor(place, piece, columns);
    if (hole === HOLES.context) context = context ? context + SEPARATOR + piece : piece;
    else if (hole === HOLES.client) client = client ? client + SEPARATOR + piece : piece;
    else if (hole === HOLES.remainder) remainder = remainder ? remainder + SEPARATOR + piece : piece;
    layout += json.slice(copied, start) + hole;
    copied = end;
  }
  return { json, columns, layout: layout + json.slice(copied), context, client, remainder, isRegular: scan.isRegular };
}
