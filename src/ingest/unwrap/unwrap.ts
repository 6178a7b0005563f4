import {
  byteSet,
  CLOSE_LIST,
  countLineFeeds,
  decodeUtf8,
  findByte,
  OPEN_LIST,
  OPEN_OBJECT,
  QUOTE,
  showBytes,
} from "../bytes.ts";
import { MAX_LAYERS, MAX_NESTING, TOO_DEEP, TOO_WRAPPED } from "../limits.ts";
import { type LogItem, SKIPPED } from "../log-item.ts";
import { PAUSE, type Reading } from "../split/input.ts";
import { type Field, JsonScanner } from "../split/json-scanner.ts";
import { unescapeString } from "../split/unescape.ts";
import { holdsActivity, type KnownKey, mentionsActivity, ORIGIN_KEYS, PIECE_TAG_KEYS, WRAPPINGS } from "./wrappings.ts";

/** Where a value stands: its line, and the writer that its wrappings name. */
export interface Place {
  line: number;
  origin: string;
  isWrapped: boolean;
  /** How many wrappings lie around it. */
  layer: number;
}

export interface Sink {
  report(item: LogItem): void;
  /** Takes the content of a string, which is a log in turn. A piece goes on in the next text of its origin. */
  readText(text: Buffer, place: Place, isPiece: boolean): Reading;
}

const NOT_UTF8 = "the record has bytes that are not UTF-8, shown here as \\xNN; convert the file, as with iconv";
const UNKNOWN_WRAPPING = "an activity lies in a wrapping that is not known; take it out first, as with jq";
const ITEMS_BETWEEN_PAUSES = 1024;
/** A value of this size is worth a pause of its own. */
const LARGE_BYTES = 16 * 1024;
/** How many wrappers deep the list of a broken one is looked for. Deeper records are found one by one. */
const LIST_DEPTH = 3;
const STARTS_ITEM = byteSet(/[^ \t\r\n,]/);

/** Reports the activities in a sound JSON value: itself, or those that it wraps. */
export function* unwrap(bytes: Buffer, scanned: JsonScanner, place: Place, sink: Sink): Reading {
  if (isActivity(bytes, scanned, place)) sink.report(readActivity(bytes, scanned, place.line));
  else if (place.layer >= MAX_LAYERS) sink.report(rejected(bytes, place.line, TOO_WRAPPED));
  else if (bytes[0] === QUOTE) yield* sink.readText(unescapeString(bytes), within(place), false);
  else if (bytes[0] === OPEN_LIST) yield* unwrapList(bytes, within(place), sink);
  else if (scanned.hasWrapping || holdsActivity(bytes)) yield* unwrapObject(bytes, scanned, place, sink);
  else sink.report(SKIPPED);
}

function within({ line, origin, layer }: Place): Place {
  return { line, origin, isWrapped: true, layer: layer + 1 };
}

function rejected(bytes: Buffer, line: number, cause: string): LogItem {
  return { kind: "rejected", line, cause, text: showBytes(bytes) };
}

function isActivity(bytes: Buffer, scanned: JsonScanner, place: Place): boolean {
  // Beside `_raw`, Splunk lists the fields that it extracted from it, flattened.
  const raw = place.isWrapped ? fieldBytes(bytes, scanned, "_raw") : undefined;
  return scanned.isActivity && !(raw && mentionsActivity(raw));
}

function readActivity(bytes: Buffer, scanned: JsonScanner, line: number): LogItem {
  if (scanned.nesting > MAX_NESTING) return rejected(bytes, line, TOO_DEEP);
  const text = decodeUtf8(withoutBytesAt(bytes, scanned.trailingCommas));
  return text === undefined ? rejected(bytes, line, NOT_UTF8) : { kind: "activity", line, text };
}

function withoutBytesAt(bytes: Buffer, positions: number[]): Buffer {
  if (positions.length === 0) return bytes;
  const kept = Buffer.allocUnsafe(bytes.length - positions.length);
  for (let at = 0, removed = 0; at < bytes.length; at++) {
    if (at === positions[removed]) removed++;
    else kept[at - removed] = bytes[at] as number;
  }
  return kept;
}

function* unwrapList(bytes: Buffer, place: Place, sink: Sink): Reading {
  let { line } = place;
  for (let end = 1, count = 1; ; count++) {
    const start = findByte(bytes, STARTS_ITEM, end);
    if (bytes[start] === CLOSE_LIST) return;
    line += countLineFeeds(bytes, end, start);
    const item = JsonScanner.of(bytes.subarray(start));
    end = start + item.length;
    yield* unwrap(bytes.subarray(start, end), item, { ...place, line }, sink);
    if (count % ITEMS_BETWEEN_PAUSES === 0 || item.length > LARGE_BYTES) yield PAUSE;
    line += item.lineFeeds;
  }
}

function* unwrapObject(bytes: Buffer, scanned: JsonScanner, place: Place, sink: Sink): Reading {
  const read = (key: KnownKey): string | undefined => fieldBytes(bytes, scanned, key)?.toString("latin1");
  const isControl = read("messageType") === '"CONTROL_MESSAGE"';
  const key = isControl ? undefined : chooseWrapping(bytes, scanned);
  const field = key && scanned.fields[key];
  if (!field) {
    if (isControl || !holdsActivity(bytes)) sink.report(SKIPPED);
    else sink.report(rejected(bytes, place.line, UNKNOWN_WRAPPING));
    return;
  }

  const value = bytes.subarray(field.start, field.end);
  const origin = place.origin + ORIGIN_KEYS.map(read).join("");
  const inner = { line: place.line + field.lineFeedsBefore, origin, isWrapped: true, layer: place.layer + 1 };
  if (value.length > LARGE_BYTES) yield PAUSE;
  if (value[0] === QUOTE) {
    const tag = PIECE_TAG_KEYS.map(read).find(Boolean);
    // Docker's strings are the output itself, newlines included, cut anywhere.
    const isDocker = key === "log" && scanned.fields.stream !== undefined;
    yield* sink.readText(unescapeString(value), inner, tag ? tag === '"P"' : isDocker);
  } else yield* unwrap(value, JsonScanner.of(value), inner, sink);
}

/** Shippers use these keys for their own data too, so the one that shows an activity wins. */
function chooseWrapping(bytes: Buffer, scanned: JsonScanner): KnownKey | undefined {
  const value = (key: KnownKey): Buffer => fieldBytes(bytes, scanned, key) as Buffer;
  const keys = WRAPPINGS.filter((key) => scanned.fields[key]);
  const showing = keys.find((key) => mentionsActivity(value(key)));
  if (showing || holdsActivity(bytes)) return showing;
  // The middle piece of a record shows nothing, and neither does one that was cut early.
  const isText = (key: KnownKey): boolean => value(key)[0] === QUOTE && value(key).length > '""'.length;
  return keys.find(isText) ?? keys.find((key) => value(key).includes(OPEN_OBJECT));
}

function fieldBytes(bytes: Buffer, scanned: JsonScanner, key: KnownKey): Buffer | undefined {
  const field = scanned.fields[key];
  return field && bytes.subarray(field.start, field.end);
}

/** Whether an object, sound or not, is an activity or wraps one. */
export function isRecord(bytes: Buffer, scanned: JsonScanner): boolean {
  const shows = (field?: Field): boolean => !!field && mentionsActivity(bytes.subarray(field.start, field.end));
  return scanned.isActivity || (scanned.hasWrapping && WRAPPINGS.some((key) => shows(scanned.fields[key])));
}

/** Where the list of records opens in the sound beginning of a wrapper that is broken or too large to hold. */
export function findWrappedList(bytes: Buffer, scanned: JsonScanner, depth = 1): number | undefined {
  if (scanned.isActivity || !scanned.hasWrapping) return undefined;
  for (const key of WRAPPINGS) {
    const field = scanned.fields[key];
    if (!field) continue;
    const value = bytes.subarray(field.start, field.end);
    if (value[0] === OPEN_LIST) return field.start;
    const inner =
      value[0] === OPEN_OBJECT && depth < LIST_DEPTH
        ? findWrappedList(value, JsonScanner.of(value), depth + 1)
        : undefined;
    if (inner !== undefined) return field.start + inner;
  }
  return undefined;
}
