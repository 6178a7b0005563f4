// Finds the activities in a valid JSON value by content: the value itself, or members and elements at any depth.
import { BACKSLASH, decodeUtf8, OPEN_OBJECT } from "../bytes.ts";
import { MAX_NESTING, MAX_WRAPPING_DEPTH, TOO_DEEP, TOO_WRAPPED } from "../limits.ts";
import { type LogItem, QUOTED, rejected, SKIPPED } from "../log-item.ts";
import type { Output } from "../output.ts";
import { PAUSE, type Reading } from "../reading.ts";
import { JsonScanner } from "../split/json-scanner.ts";
import { matchPlainRecord } from "../split/plain-line.ts";
import { unescapeString } from "../split/unescape.ts";
import { isCopyOf, nameOf, withoutCopies } from "./copies.ts";
import { decodeByteList } from "./encoded.ts";
import type { InnerLogs } from "./inner-logs.ts";
import * as Keys from "./keys.ts";
import { findLostField } from "./lost-fields.ts";
import { findValue, isList, isObject, isString, type Member, membersOf } from "./members.ts";
import { isOwnJsonLine } from "./other-text.ts";
import { objectOfPairs, withoutType, withPrefixAsObject, withRowsAsObjects } from "./pairs.ts";
import { findPieceMark, hasPieceLength } from "./pieces.ts";
import { type Place, placeOfMember } from "./place.ts";

const NOT_UTF8 = "the record has bytes that are not UTF-8, shown here as \\xNN; convert the file, as with iconv";
const UNKNOWN_FORM =
  "this names the fields of activities in a form that is not read; export the original lines instead";
const NO_MESSAGE = "journalctl has left this message out for its length; run it again with --all";
const MAX_WRITER_BYTES = 1024;

export class Unwrapper {
  private readonly output: Output;
  private readonly innerLogs: InnerLogs;

  constructor(output: Output, innerLogs: InnerLogs) {
    this.output = output;
    this.innerLogs = innerLogs;
  }

  /** Reads a value that stands alone in a log. One that gives nothing counts as a skipped line. */
  *readEntry(value: Buffer, scanned: JsonScanner, place: Place): Reading {
    if (scanned.isActivity) return yield* this.readActivity(value, place, scanned);
    const { handled } = this.output;
    yield* this.readValue(value, place, "");
    if (this.output.handled === handled) this.output.report(SKIPPED);
  }

  /** `key` is the name under which the value stands. */
  *readValue(value: Buffer, place: Place, key: string): Reading {
    if (this.output.isPauseDue(value.length)) yield PAUSE;
    if (isString(value)) return yield* this.readString(unescapeString(value), place, key);
    if (!isObject(value) && !isList(value)) return;
    if (place.depth <= MAX_WRAPPING_DEPTH) {
      yield* isList(value) ? this.readList(value, place, key) : this.readObject(value, place, key);
    } else if (Keys.mentionsActivity(value)) this.output.report(rejected(value, place.line, TOO_WRAPPED));
  }

  private *readString(text: Buffer, place: Place, key: string): Reading {
    const isLog =
      Keys.isMessageKey(key) ||
      hasPieceLength(text) ||
      this.innerLogs.isWaiting(place.stream) ||
      this.output.isServerLog(place.stream) ||
      Keys.mayBePartOfActivity(text.toString("latin1")) ||
      (text[0] === OPEN_OBJECT && JsonScanner.isValid(text));
    if (isLog) yield* this.innerLogs.read(text, place);
    else if (!(yield* this.innerLogs.readBase64(text, place))) this.output.offerText(text, place);
  }

  private *readList(list: Buffer, place: Place, key: string): Reading {
    const bytes = decodeByteList(list);
    if (bytes) return yield* this.readString(bytes, place, key);
    const object = objectOfPairs(list);
    if (object) return yield* this.readValue(object, { ...place, depth: place.depth + 1 }, key);

    const holdsEntries = Keys.mentionsActivity(list);
    for (const { value, lineFeeds } of membersOf(list)) {
      const { handled } = this.output;
      yield* this.readValue(value, placeOfMember(place, "", lineFeeds), "");
      const isEntry = holdsEntries && (isObject(value) || isList(value));
      if (isEntry && this.output.handled === handled) this.output.report(SKIPPED);
    }
  }

  private *readObject(object: Buffer, place: Place, key: string): Reading {
    const text = key === "" ? undefined : matchPlainRecord(object);
    if (text?.includes("activityTime"))
      return this.output.report({ kind: "activity", line: place.line, text, path: place.path });
    const members = [...membersOf(object)];
    const untyped = members.length === 1 ? withoutType(object) : object;
    if (untyped !== object) return yield* this.readValue(untyped, place, key);
    if (members.some((member) => Keys.isActivityKey(member.key))) {
      const isReference =
        !Keys.isMessageKey(key) &&
        !findValue(members, /^(?:time$|activityT)/i) &&
        !Keys.hasRecordField(object.toString("latin1"));
      // Extracted fields that lack a time can stand beside the original line.
      if (isReference) return yield* this.readMembers(members.filter(mayBeOriginalLine), place);
      return yield* this.readActivity(object, place);
    }

    if (this.output.offerObject(object, place)) return;
    if (isOwnJsonLine(members)) return this.output.report(Keys.hasActivityKey(object) ? QUOTED : SKIPPED);
    if (String(findValue(members, /^messageType$/)) === '"CONTROL_MESSAGE"') return;
    if (String(findValue(members, /^MESSAGE$/)) === "null" && findValue(members, /^__(?:CURSOR|REALTIME_TIMESTAMP)$/)) {
      return this.output.report(rejected(object, place.line, NO_MESSAGE));
    }

    const { handled, activityCount } = this.output;
    yield* this.readMembers(withPrefixAsObject(withRowsAsObjects(members)), place);
    if (this.output.activityCount > activityCount) return;
    // A part of it may have been skipped as another kind of line. Its own keys then still show what it is.
    const names = this.output.handled === handled ? object.toString("latin1") : members.map(({ key }) => key).join();
    if (Keys.namesActivityFields(names)) this.output.report(rejected(object, place.line, UNKNOWN_FORM));
  }

  private *readMembers(members: Member[], place: Place): Reading {
    const writer = members
      .filter(({ key }) => Keys.isWriterKey(key))
      .map(({ value }) => value.toString("latin1", 0, MAX_WRITER_BYTES))
      .join("");
    const placeOf = ({ key, lineFeeds }: Member): Place => placeOfMember(place, key, lineFeeds, writer);
    const read = (member: Member): Reading => this.readValue(member.value, placeOf(member), member.key);

    const { message, ending } = findPieceMark(members) ?? {};
    const piece = message && (isList(message.value) ? decodeByteList(message.value) : unescapeString(message.value));
    const { handled, activityCount } = this.output;
    if (message && piece) yield* this.innerLogs.read(piece, placeOf(message), ending);
    if (piece && (piece.length > 0 || ending !== "atLineFeed")) return;

    const mentioning = new Set(members.filter(({ value }) => Keys.mentionsActivity(value)));
    const likely = [...mentioning].filter(({ key }) => !Keys.isStatementKey(key));
    if (likely.length > 1) {
      const found: LogItem[][] = [];
      for (const member of likely.sort(byFaithfulness)) found.push(yield* this.output.collect(read(member)));
      for (const item of withoutCopies(found)) this.output.report(item);
    } else if (likely[0]) yield* read(likely[0]);
    if (this.output.activityCount > activityCount) return;

    // A record can also be encoded or cut, and a database server's own lines mention no activity.
    const rest = members.filter((member) => !mentioning.has(member) && !Keys.isStatementKey(member.key));
    for (const member of rest) {
      // However many members are other text, the entry is one skipped line.
      const isCounted = this.output.handled > handled && !isList(member.value);
      const items = yield* this.output.collect(read(member));
      if (!isCounted || items.some(({ kind }) => kind !== "skipped"))
        for (const item of items) this.output.report(item);
      if (this.output.activityCount > activityCount && isString(member.value)) return;
    }
    if (likely.length < mentioning.size && this.output.handled === handled) this.output.report(QUOTED);
  }

  private *readActivity(bytes: Buffer, place: Place, scanned?: JsonScanner): Reading {
    const { line, path } = place;
    const plain = matchPlainRecord(bytes);
    if (plain) return this.output.report({ kind: "activity", line, text: plain, path });

    const { nesting, trailingCommas } = scanned ?? JsonScanner.of(bytes);
    if (nesting > MAX_NESTING) return this.output.report(rejected(bytes, line, TOO_DEEP));
    const text = decodeUtf8(withoutBytesAt(bytes, trailingCommas));
    if (text === undefined) return this.output.report(rejected(bytes, line, NOT_UTF8));

    const original = text.includes('\\"activity') ? yield* this.findOriginalLine(bytes, text, place) : undefined;
    const cause = original ? undefined : findLostField(text);
    this.output.report(original ?? (cause ? rejected(bytes, line, cause) : { kind: "activity", line, text, path }));
  }

  /** A shipper that parses a line into fields may keep the line too, which has lost nothing. */
  private *findOriginalLine(bytes: Buffer, text: string, place: Place): Reading<LogItem | undefined> {
    const parsed = nameOf(text);
    for (const { key, value } of [...membersOf(bytes)].filter(mayBeOriginalLine)) {
      const items = yield* this.output.collect(this.readValue(value, placeOfMember(place, key, 0), key));
      const original = items.find(
        (item) => item.kind === "activity" && (parsed.time === null || isCopyOf(parsed, nameOf(item.text))),
      );
      if (original) return original;
    }
    return undefined;
  }
}

/** An activity's own fields are never searched. */
const mayBeOriginalLine = ({ key, value }: Member): boolean =>
  !Keys.isRecordKey(key) &&
  !Keys.isStatementKey(key) &&
  !/^(?:request|response)[._]/i.test(key) &&
  Keys.hasActivityKey(value);

/** Original lines first, then objects, then what a store has extracted or flattened. */
function byFaithfulness(a: Member, b: Member): number {
  const rank = ({ key, value }: Member): number => {
    if (isString(value) || value[value.indexOf('"activity') - 1] === BACKSLASH) return 0;
    return key === "fields" || key.endsWith("*") ? 2 : 1;
  };
  return rank(a) - rank(b);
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
