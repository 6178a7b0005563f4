import { byteSet, CR, findByte, LF, LINE_BREAKS, OPEN_OBJECT } from "../bytes.ts";
import { MAX_RECORD_BYTES, TOO_DEEP, TOO_LARGE } from "../limits.ts";
import { isRecord } from "../unwrap/unwrap.ts";
import { mentionsActivity } from "../unwrap/wrappings.ts";
import { type Input, PAUSE, type Reading } from "./input.ts";

/** What is known of text that is not a sound record: a broken one, or a line of something else. */
export interface Stray {
  /** How far it is sound JSON. A broken object that opens in there belongs to it. */
  soundLength: number;
  isPrettyPrinted: boolean;
}

interface StrayEnd {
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
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const BINARY_BYTE = /[\x00-\x06\x0e-\x1a]/;

/**
 * Finds where stray text ends: with its line, or its lines if pretty-printed, or sooner where a record starts.
 * Quotes and brackets are no guide in broken text, so each brace is tried as the start of a record.
 */
export function* findStrayEnd(input: Input, { soundLength, isPrettyPrinted }: Stray, from: number): Reading<StrayEnd> {
  let hasBrokenJson = false;
  let at = from;
  const end = (reason: StrayEnd["reason"]): StrayEnd => ({ length: at, reason, hasBrokenJson });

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
      const sound = input.view(at, at + scanned.length);
      if (isRecord(sound, scanned) && (!scanned.error || at >= soundLength)) return end("record");
      hasBrokenJson ||= scanned.error !== undefined && input.latin1(at, at + scanned.length).includes('":');
      at += input.isTangled && !scanned.error ? scanned.length : Math.max(1, safeToPass(sound));
    }
  }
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

export function isBinary(text: string): boolean {
  // Tabs, bells, backspaces and colour codes are at home in text.
  return BINARY_BYTE.test(text);
}

export function describeError(error: string, isOnLaterLine: boolean, stray: Stray, line: number | undefined): string {
  if (error === TOO_DEEP) return error;
  // The scanner ran on into the next record, so what it met there is not the cause.
  if (isOnLaterLine && !stray.isPrettyPrinted) return "not valid JSON: the line ends before the record does";
  if (error === TOO_LARGE) return error;
  return `not valid JSON${isOnLaterLine && line ? ` on line ${line}` : ""}: ${error}`;
}

/** Spares trying every brace of deep JSON. The last one is tried: a string that was cut may have run over it. */
function safeToPass(sound: Buffer): number {
  if (mentionsActivity(sound)) return 0;
  let at = sound.length - 1;
  while (at > 0 && sound[at] !== OPEN_OBJECT) at--;
  return findByte(sound, LINE_BREAKS, 0, at);
}
