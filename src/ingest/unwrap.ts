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
} from "./bytes.ts";
import { type Finding, SKIPPED } from "./finding.ts";
import { type Field, JsonScanner } from "./json-scanner.ts";
import { MAX_NESTING, TOO_DEEP } from "./limits.ts";
import { unescapeString } from "./unescape.ts";
import { holdsActivity, type Key, mentionsActivity, ORIGIN_KEYS, PIECE_TAG_KEYS, WRAPPINGS } from "./wrappings.ts";

/** Where a value stands: its line, and the writer that its wrappings name. */
export interface Place {
  line: number;
  origin: string;
  isWrapped: boolean;
}

export interface Sink {
  report(finding: Finding): void;
  /** Takes the content of a string, which is a log in turn. A piece goes on in the next text of its origin. */
  readText(text: Buffer, place: Place, isPiece: boolean): void;
}

const NOT_UTF8 = "the record has bytes that are not UTF-8, shown here as \\xNN; convert the file, as with iconv";
const UNKNOWN_WRAPPING = "an activity lies in a wrapping that is not known; take it out first, as with jq";
const STARTS_ITEM = byteSet(/[^ \t\r\n,]/);

/** Reports the activities in a sound JSON value: itself, or those that it wraps. */
export function unwrap(bytes: Buffer, scanned: JsonScanner, place: Place, sink: Sink): void {
  if (bytes[0] === QUOTE) sink.readText(unescapeString(bytes), place, false);
  else if (bytes[0] === OPEN_LIST) unwrapList(bytes, place, sink);
  else if (isActivity(bytes, scanned, place)) sink.report(readActivity(bytes, scanned, place.line));
  else unwrapObject(bytes, scanned, place, sink);
}

function isActivity(bytes: Buffer, scanned: JsonScanner, place: Place): boolean {
  // Beside `_raw`, Splunk lists the fields that it extracted from it, flattened.
  const raw = place.isWrapped ? fieldBytes(bytes, scanned, "_raw") : undefined;
  return scanned.isActivity && !(raw && mentionsActivity(raw));
}

function readActivity(bytes: Buffer, scanned: JsonScanner, line: number): Finding {
  if (scanned.nesting > MAX_NESTING) return { kind: "rejected", line, cause: TOO_DEEP, text: showBytes(bytes) };
  const text = decodeUtf8(withoutBytesAt(bytes, scanned.trailingCommas));
  if (text === undefined) return { kind: "rejected", line, cause: NOT_UTF8, text: showBytes(bytes) };
  return { kind: "activity", line, text };
}

function withoutBytesAt(bytes: Buffer, positions: number[]): Buffer {
  if (positions.length === 0) return bytes;
  const kept = Buffer.allocUnsafe(bytes.length - positions.length);
  let from = 0;
  for (const [removed, position] of [...positions, bytes.length].entries()) {
    bytes.copy(kept, from - removed, from, position);
    from = position + 1;
  }
  return kept;
}

function unwrapList(bytes: Buffer, place: Place, sink: Sink): void {
  let { line } = place;
  for (let end = 1; ; ) {
    const start = findByte(bytes, STARTS_ITEM, end);
    if (bytes[start] === CLOSE_LIST) return;
    line += countLineFeeds(bytes.subarray(end, start));
    const item = JsonScanner.of(bytes.subarray(start));
    end = start + item.length;
    unwrap(bytes.subarray(start, end), item, { ...place, line }, sink);
    line += item.lineFeeds;
  }
}

function unwrapObject(bytes: Buffer, scanned: JsonScanner, place: Place, sink: Sink): void {
  const read = (key: Key): string | undefined => fieldBytes(bytes, scanned, key)?.toString("latin1");
  const isControl = read("messageType") === '"CONTROL_MESSAGE"';
  const key = isControl ? undefined : chooseWrapping(bytes, scanned);
  const field = key && scanned.fields.get(key);
  if (!field) {
    if (isControl || !holdsActivity(bytes)) sink.report(SKIPPED);
    else sink.report({ kind: "rejected", line: place.line, cause: UNKNOWN_WRAPPING, text: showBytes(bytes) });
    return;
  }

  const value = bytes.subarray(field.start, field.end);
  const origin = place.origin + ORIGIN_KEYS.map(read).join("");
  const inner = { line: place.line + field.lineFeedsBefore, origin, isWrapped: true };
  if (value[0] === QUOTE) {
    const tag = PIECE_TAG_KEYS.map(read).find(Boolean);
    // Docker's strings are the output itself, newlines included, cut anywhere.
    const isDocker = key === "log" && scanned.fields.has("stream");
    sink.readText(unescapeString(value), inner, tag ? tag === '"P"' : isDocker);
  } else unwrap(value, JsonScanner.of(value), inner, sink);
}

/** Shippers use these keys for their own data too, so the one that shows an activity wins. */
function chooseWrapping(bytes: Buffer, scanned: JsonScanner): Key | undefined {
  const value = (key: Key): Buffer => fieldBytes(bytes, scanned, key) as Buffer;
  const keys = WRAPPINGS.filter((key) => scanned.fields.has(key));
  const showing = keys.find((key) => mentionsActivity(value(key)));
  if (showing || holdsActivity(bytes)) return showing;
  // The middle piece of a record shows nothing, and neither does one that was cut early.
  const isText = (key: Key): boolean => value(key)[0] === QUOTE && value(key).length > '""'.length;
  return keys.find(isText) ?? keys.find((key) => value(key).includes(OPEN_OBJECT));
}

function fieldBytes(bytes: Buffer, scanned: JsonScanner, key: Key): Buffer | undefined {
  const field = scanned.fields.get(key);
  return field && bytes.subarray(field.start, field.end);
}

/** Whether an object, sound or not, is an activity or wraps one. */
export function isRecord(bytes: Buffer, scanned: JsonScanner): boolean {
  const shows = (field?: Field): boolean => !!field && mentionsActivity(bytes.subarray(field.start, field.end));
  return scanned.isActivity || WRAPPINGS.some((key) => shows(scanned.fields.get(key)));
}

/** Where the list of records opens in the sound beginning of a wrapper that is broken or too large to hold. */
export function findWrappedList(bytes: Buffer, scanned: JsonScanner): number | undefined {
  if (scanned.isActivity) return undefined;
  for (const key of WRAPPINGS) {
    const field = scanned.fields.get(key);
    if (!field) continue;
    const value = bytes.subarray(field.start, field.end);
    if (value[0] === OPEN_LIST) return field.start;
    const inner = value[0] === OPEN_OBJECT ? findWrappedList(value, JsonScanner.of(value)) : undefined;
    if (inner !== undefined) return field.start + inner;
  }
  return undefined;
}
