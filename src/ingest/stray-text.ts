import { byteSet, CR, findByte, findLineEnd, LF, OPEN_OBJECT } from "./bytes.ts";
import type { Input, Reading } from "./input.ts";
import { MAX_RECORD_BYTES, TOO_DEEP, TOO_LARGE } from "./limits.ts";
import { isRecord } from "./unwrap.ts";
import { mentionsActivity } from "./wrappings.ts";

/** What is known of text that is not a sound record: a broken one, or a line of something else. */
export interface Stray {
  /** How far it is sound JSON. A broken object that opens in there belongs to it. */
  soundLength: number;
  isPrettyPrinted: boolean;
}

export interface StrayEnd {
  length: number;
  /** `limit` means that it goes on, and is too long to hold. */
  reason: "line" | "record" | "limit";
  hasBrokenJson: boolean;
}

const LANDMARKS = byteSet(/[{\r\n]/);
const FOLLOWS_BRACE = byteSet(/["\s]/);
const PRETTY_LINE = /^(?:[\s"}\]]|\{\s)/;

/**
 * Finds where stray text ends: with its line, or its lines if pretty-printed, or sooner where a record starts.
 * Quotes and brackets are no guide in broken text, so each brace is tried as the start of a record.
 */
export function* findStrayEnd(input: Input, { soundLength, isPrettyPrinted }: Stray, from: number): Reading<StrayEnd> {
  let hasBrokenJson = false;
  let at = from;
  const end = (reason: StrayEnd["reason"]): StrayEnd => ({ length: at, reason, hasBrokenJson });

  for (;;) {
    at = findByte(input.view(0, MAX_RECORD_BYTES + 1), LANDMARKS, at);
    if (at > MAX_RECORD_BYTES) return end("limit");
    const byte = input.at(at);
    if (byte === undefined) {
      if (!(yield* input.need(at + 1))) return end("line");
    } else if (byte === LF || byte === CR) {
      if (!isPrettyPrinted) return end("line");
      yield* input.need(at + 3);
      if (!PRETTY_LINE.test(input.view(at + 1, at + 3).toString("latin1"))) return end("line");
      at++;
    } else if (!(yield* input.need(at + 2)) || FOLLOWS_BRACE[input.at(at + 1) as number] === 0) {
      at++;
    } else {
      const scanned = yield* input.scanJson(at);
      const sound = input.view(at, at + scanned.length);
      if (isRecord(sound, scanned) && (!scanned.error || at >= soundLength)) return end("record");
      hasBrokenJson ||= scanned.error !== undefined && sound.includes('":');
      at += Math.max(1, safeToPass(sound));
    }
  }
}

export function isPrettyPrinted(object: Buffer): boolean {
  return /^\{[ \t]*[\r\n]/.test(object.toString("latin1", 0, 80));
}

export function isBinary(text: Buffer): boolean {
  // Tabs, bells, backspaces and colour codes are at home in text.
  return text.some((byte) => byte < 0x07 || (byte > CR && byte < 0x1b));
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
  return mentionsActivity(sound) ? 0 : Math.min(sound.lastIndexOf(OPEN_OBJECT), findLineEnd(sound));
}
