import { byteSet, CR, findByte, LF, LINE_BREAKS, OPEN_LIST, OPEN_OBJECT } from "../bytes.ts";
import { MAX_RECORD_BYTES, TOO_DEEP, TOO_LARGE } from "../limits.ts";
import { PAUSE, type Reading } from "../reading.ts";
import { hasActivityKey, hasRecordField, mayBePartOfActivity } from "../unwrap/keys.ts";
import type { Input } from "./input.ts";
import type { JsonScanner } from "./json-scanner.ts";

/** What is known of a broken record, or of a fragment of one. */
export interface Damage {
  /** How far it is valid JSON. A broken object that opens in there belongs to it. */
  validLength: number;
  isPrettyPrinted: boolean;
  /** It begins as an activity or as a program's own line, so the objects inside it are not records. */
  wrapsNothing: boolean;
}

interface DamageEnd {
  length: number;
  /** `limit` means that it goes on, and is too long to hold. */
  reason: "line" | "record" | "limit";
  hasBrokenJson: boolean;
}

const LANDMARKS = byteSet(/[{\r\n]/);
const FOLLOWS_BRACE = byteSet(/["\s]/);
const SPACES = byteSet(/\s/);
const STARTS_PRETTY_LINE = byteSet(/[\s"}\]]/);
const ENDS_PADDING = byteSet(/[^ \t]/);
const MAX_PADDING = 80;

/**
 * Finds where broken JSON ends: with its line, or its lines if pretty-printed, or sooner where a record starts.
 * Quotes and brackets are no guide in broken text, so each brace is tried as the start of a record.
 */
export function* findDamageEnd(input: Input, damage: Damage, from: number): Reading<DamageEnd> {
  const { validLength, isPrettyPrinted, wrapsNothing } = damage;
  let hasBrokenJson = false;
  let at = from;
  const end = (reason: DamageEnd["reason"]): DamageEnd => ({ length: at, reason, hasBrokenJson });

  for (;;) {
    if (input.isPauseDue()) yield PAUSE;
    at = input.find(LANDMARKS, at, MAX_RECORD_BYTES + 1);
    if (at > MAX_RECORD_BYTES) return end("limit");
    const byte = input.at(at);
    if (byte === undefined) {
      if (!(yield* input.need(at + 1))) return end("line");
    } else if (byte === LF || byte === CR) {
      if (!isPrettyPrinted) return end("line");
      if (input.length < at + 3) yield* input.need(at + 3);
      if (!isPrettyLine(input, at + 1)) return end("line");
      at++;
    } else if (
      (input.length < at + 2 && !(yield* input.need(at + 2))) ||
      FOLLOWS_BRACE[input.at(at + 1) as number] === 0
    ) {
      at++;
    } else {
      const scanned = yield* input.scanJson(at);
      const valid = input.view(at, at + scanned.length);
      const isInside = at < validLength;
      if (isInside && wrapsNothing && !scanned.error && isInnerValue(input, at, scanned.length, validLength)) {
        at += scanned.length;
        continue;
      }
      if (isRecord(valid, scanned, isInside) && !(scanned.error && isInside)) return end("record");
      hasBrokenJson ||= scanned.error !== undefined && input.latin1(at, at + scanned.length).includes('":');
      at += input.rescanBudgetExceeded && !scanned.error ? scanned.length : Math.max(1, lengthWithoutRecord(valid));
    }
  }
}

/** Whether an object is an activity, or an entry that wraps one. A block of a broken record can quote one. */
function isRecord(object: Buffer, { isActivity, error }: JsonScanner, isInside: boolean): boolean {
  if (isActivity) return true;
  const beforeKey = object.toString("latin1").split(/activity(?:I[dD]|Types)/, 1)[0] as string;
  if (error && beforeKey.includes("\n") && !isPrettyPrinted(object)) return false;
  return hasActivityKey(object) && !(isInside && hasRecordField(beforeKey));
}

/** A record that follows a cut one is followed by another or by nothing, and a value by more of its container. */
function isInnerValue(input: Input, start: number, length: number, validLength: number): boolean {
  const after = input.latin1(start + length, Math.min(start + length + MAX_PADDING, validLength));
  return input.at(start - 1) !== LF && /^\s*(?:\}|,\s*"|\]\s*[,}])/.test(after);
}

/**
 * Where the list of entries opens in the valid beginning of a wrapper that is broken or too large to hold, as an index
 * of the scanner's open brackets.
 */
export function findOpenList(valid: Buffer, { openers, error }: JsonScanner): number | undefined {
  const index = openers.findIndex((at) => valid[at] === OPEN_LIST);
  const start = openers[index];
  if (start === undefined || error === TOO_DEEP || mayBePartOfActivity(valid.toString("latin1", 0, start)))
    return undefined;
  return start === 0 || error === TOO_LARGE || hasActivityKey(valid.subarray(start)) ? index : undefined;
}

function isPrettyLine(input: Input, start: number): boolean {
  const first = input.at(start) ?? 0;
  return first === OPEN_OBJECT ? SPACES[input.at(start + 1) ?? 0] === 1 : STARTS_PRETTY_LINE[first] === 1;
}

export function isPrettyPrinted(object: Buffer): boolean {
  const end = Math.min(object.length, MAX_PADDING);
  const at = findByte(object, ENDS_PADDING, 1, end);
  return object[0] === OPEN_OBJECT && at < end && LINE_BREAKS[object[at] as number] === 1;
}

export function describeError(error: string, isOnLaterLine: boolean, damage: Damage, line: number | undefined): string {
  if (error === TOO_DEEP) return error;
  // The scanner ran on into the next record, so what it met there is not the cause.
  if (isOnLaterLine && !damage.isPrettyPrinted) return "not valid JSON: the line ends before the record does";
  if (error === TOO_LARGE) return error;
  return `not valid JSON${isOnLaterLine && line ? ` on line ${line}` : ""}: ${error}`;
}

/** How many bytes can be passed without trying their braces. The last is tried, as a cut string may have run over it. */
function lengthWithoutRecord(valid: Buffer): number {
  if (hasActivityKey(valid)) return 0;
  let at = valid.length - 1;
  while (at > 0 && valid[at] !== OPEN_OBJECT) at--;
  return findByte(valid, LINE_BREAKS, 0, at);
}
