import { LF } from "../bytes.ts";
import { ACTIVITY_KEYS } from "../unwrap/wrappings.ts";

// Nearly all input is one compact activity a line. A compiled pattern checks that in under half the scanner's
// time. Whatever it does not match goes to the scanner, so it may be too strict but never too lenient.

/** Bounds the pattern's backtracking stack. */
export const MAX_PLAIN_LINE = 64 * 1024;
const DEPTH = 3;

// U+FFFD may stand for bytes that were not UTF-8.
const CHARACTERS = String.raw`[^"\\\x00-\x1f\ufffd]*`;
const STRING = String.raw`"${CHARACTERS}(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})${CHARACTERS})*"`;
const SCALAR = String.raw`${STRING}|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null`;

function valuePattern(depth: number): string {
  if (depth === 0) return `(?:${SCALAR})`;
  const inner = valuePattern(depth - 1);
  const object = String.raw`\{(?:${STRING}:${inner}(?:,(?=")|(?=\})))*\}`;
  const list = String.raw`\[(?:${inner}(?:,(?!\])|(?=\])))*\]`;
  return `(?:${SCALAR}|${object}|${list})`;
}

const VALUE = valuePattern(DEPTH);
const ACTIVITY_KEY = `"(?:${ACTIVITY_KEYS.join("|")})"`;
const ACTIVITY = new RegExp(
  String.raw`\{(?:(?!${ACTIVITY_KEY})${STRING}:${VALUE},)*(?=${ACTIVITY_KEY})(?:${STRING}:${VALUE}(?:,(?=")|(?=\})))*\}`,
  "y",
);

/** The activity that the first line holds, if it is a plain one, and its length in bytes. */
export function matchPlainLine(bytes: Buffer): { text: string; length: number } | undefined {
  const feed = bytes.indexOf(LF);
  const end = feed < 0 ? bytes.length : feed;
  const line = bytes.toString("utf8", 0, end);
  ACTIVITY.lastIndex = 0;
  if (!ACTIVITY.test(line)) return undefined;
  const rest = line.slice(ACTIVITY.lastIndex);
  if (rest !== "" && !/^,?\r?$/.test(rest)) return undefined;
  return { text: line.slice(0, ACTIVITY.lastIndex), length: end - rest.length };
}
