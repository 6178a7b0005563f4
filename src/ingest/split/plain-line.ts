// Nearly all input is one compact activity a line. A compiled pattern checks that in under half the scanner's
// time. Whatever it does not match goes to the scanner, so it may be too strict but never too lenient.
import { isUtf8 } from "node:buffer";
import { type Fields, RECORD_FIELDS } from "../../model/fields.ts";
import { LF } from "../bytes.ts";
import { ACTIVITY_KEYS } from "../unwrap/keys.ts";

/** Bounds the pattern's backtracking stack. */
const MAX_PLAIN_LINE = 64 * 1024;
const DEPTH = 3;

const CHARACTERS = String.raw`[^"\\\x00-\x1f]*`;
// A string that holds an activity's key may be the record's original line, which must then be looked for.
const STRING = String.raw`"${CHARACTERS}(?:\\(?:"(?!activity)|[\\/bfnrt]|u[\da-fA-F]{4})${CHARACTERS})*"`;
const SCALAR = String.raw`${STRING}|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null`;

/** Refuses text where a block or a list belongs, since that may have lost part of the record. */
function keyPattern(level: number): string {
  const fields = fieldsAt(level).flatMap((block) => Object.entries(block));
  const names = (isWanted: (type: unknown) => boolean): string =>
    [...new Set(fields.filter(([, type]) => isWanted(type)).map(([name]) => name))].join("|");
  const structured = names((type) => type !== "value");
  const lists = names((type) => Array.isArray(type) || type === "json");
  const flattened = level === 0 ? "|(?:request|policyViolations)[._{]" : "";
  return structured ? String.raw`(?!"(?:(?:${structured})":"|(?:${lists})":\["${flattened}))${STRING}` : STRING;
}

/** The blocks that lie this many brackets deep in a record. */
function fieldsAt(level: number, fields: Fields = RECORD_FIELDS): Fields[] {
  if (level <= 0) return level === 0 ? [fields] : [];
  return Object.values(fields).flatMap((type) => {
    if (typeof type === "string") return [];
    return Array.isArray(type) ? fieldsAt(level - 2, type[0]) : fieldsAt(level - 1, type);
  });
}

function valuePattern(level: number): string {
  if (level > DEPTH) return `(?:${SCALAR})`;
  const inner = valuePattern(level + 1);
  const object = String.raw`\{(?:${keyPattern(level)}:${inner}(?:,(?=")|(?=\})))*\}`;
  const list = String.raw`\[(?:${inner}(?:,(?!\])|(?=\])))*\]`;
  return `(?:${SCALAR}|${object}|${list})`;
}

const MEMBER = `${keyPattern(0)}:${valuePattern(1)}`;
const ACTIVITY_KEY = `"(?:${ACTIVITY_KEYS.join("|")})"`;
const ACTIVITY = new RegExp(
  String.raw`\{(?:(?!${ACTIVITY_KEY})${MEMBER},)*(?=${ACTIVITY_KEY})(?:${MEMBER}(?:,(?=")|(?=\})))*\}`,
  "y",
);

/** The plain activity that the line begins with, if nothing but a comma or a line break follows it. */
function match(line: Buffer): Buffer | undefined {
  if (line.length > MAX_PLAIN_LINE || !isUtf8(line)) return undefined;
  // With a character for each byte, nothing is decoded, and positions are the same in both.
  const latin1 = line.toString("latin1");
  ACTIVITY.lastIndex = 0;
  if (!ACTIVITY.test(latin1)) return undefined;
  const end = ACTIVITY.lastIndex;
  return end === line.length ? line : /^,?\r?\n?$/.test(latin1.slice(end)) ? line.subarray(0, end) : undefined;
}

/** The activity that the bytes are, if it is a plain one. */
export const matchPlainRecord = (bytes: Buffer): string | undefined => match(bytes)?.toString();

/** Reports the plain activities in the first whole lines of the bytes. Gives the length of those lines. */
export function readPlainLines(bytes: Buffer, report: (record: Buffer) => void): number {
  for (let start = 0; ; ) {
    const end = bytes.indexOf(LF, start);
    const record = end > start ? match(bytes.subarray(start, end)) : undefined;
    if (!record) return start;
    report(record);
    start = end + 1;
  }
}
