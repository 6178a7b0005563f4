// Bytes that a JSON value stands for: base64, which may be of gzip, and journald's lists of numbers.
import { unzipSync } from "node:zlib";
import { MAX_RECORD_BYTES } from "../limits.ts";
import { mentionsActivity } from "./keys.ts";

const BASE64_START = /^[A-Za-z\d+/_-]{24}/;
const BASE64 = /^[A-Za-z\d+/_-]+={0,2}\s*$/;
/** The first bytes of gzip, of zlib and of zstd, in base64. */
const GZIP = /^H4sI/;
const ZLIB = /^e[AFJN]/;
const ZSTD = /^KLUv\//;
const BYTE_LIST = /^\[[\s\d,]+\]$/;

const TAKE_OUT = "decode it first, as with jq -r and base64 -d";
const DAMAGED = `gzip data in base64 is damaged, or unpacks to more than 16 MB; ${TAKE_OUT}`;
const HOLDS_ZSTD = `zstd data in base64 cannot be read; ${TAKE_OUT}`;

/** The log that a text holds in base64, or why it cannot be read. Nothing if it holds no log. */
export function decodeBase64(bytes: Buffer): Buffer | { cause: string } | undefined {
  if (bytes.length < 24 || !BASE64_START.test(bytes.toString("latin1", 0, 24))) return undefined;
  const text = bytes.toString("latin1");
  if (!BASE64.test(text)) return GZIP.test(text) ? { cause: DAMAGED } : undefined;
  if (ZSTD.test(text)) return { cause: HOLDS_ZSTD };
  let content: Buffer = Buffer.from(text, "base64");
  const isZlib = ZLIB.test(text) && content.readUInt16BE() % 31 === 0;
  try {
    if (isZlib || GZIP.test(text)) content = unzipSync(content, { maxOutputLength: MAX_RECORD_BYTES });
  } catch {
    // An id or a key can begin as zlib does, whose signature is only two bytes long.
    return isZlib ? undefined : { cause: DAMAGED };
  }
  return GZIP.test(text) || /^\{\s*"/.test(content.toString("latin1", 0, 16)) || mentionsActivity(content)
    ? content
    : undefined;
}

/** The bytes that a list of numbers stands for, as journald writes a message that is not printable text. */
export function decodeByteList(list: Buffer): Buffer | undefined {
  const text = BYTE_LIST.test(list.toString("latin1", 0, 16).replace(/\]?$/, "]")) ? list.toString("latin1") : "";
  const numbers = BYTE_LIST.test(text) ? (text.match(/\d+/g) ?? []).map(Number) : [];
  return numbers.length > 0 && numbers.every((number) => number < 256) ? Buffer.from(numbers) : undefined;
}
