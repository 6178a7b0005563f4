// What shippers and command-line tools put before a line of a log. Texts here have one character for each byte.
import { hasLogLevel, hasTwoWords } from "../unwrap/other-text.ts";
import { REPLACEMENT_BYTES } from "../unwrap/pieces.ts";

export interface Prefix {
  length: number;
  /** Who wrote the line, if the prefix says so. */
  writer: string;
}

export const MAX_PREFIX_BYTES = 2048;

const TIME = String.raw`\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+)`;
const CLOCK = String.raw`[A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d(?:\.\d+)?`;
const LABELS = String.raw`\{(?:[\w.]+="(?:[^"\\]|\\.)*",? ?)*\}`;
const PRIORITY = String.raw`(?:\d+ )?<\d{1,3}>`;
const COLOUR = String.raw`(?:\x1b\[[\d;]*m)`;

export const KUBERNETES_PREFIX = new RegExp(`^${TIME} (stdout|stderr) ([PF])(?: |$)`);
export const TIME_PREFIX = new RegExp(`^${TIME} `);

/** Prefixes with a syntax of their own, which show whatever follows them. The first group names the writer. */
const HEADERS = [
  // Syslog by RFC 5424, by RFC 3164, and as rsyslog and journalctl write it after a time.
  String.raw`${PRIORITY}1 \S+ (\S+ \S+ \S+) \S+ (?:-|(?:\[(?:[^\]\\]|\\.)*\])+) `,
  String.raw`(?:(?:${PRIORITY})?${CLOCK}|${PRIORITY} ?${TIME}) ((?:\S+ )?[^\s:]+): `,
  String.raw`${TIME} (\S+ [^\s:[]+\[\d+\]): `,
  // Loki's logcli, Docker Compose, and kubectl logs --prefix.
  `${TIME} (${LABELS}) +(?=\\S)`,
  String.raw`${COLOUR}*([A-Za-z][\w.@-]*) +\|${COLOUR}* ${COLOUR}*`,
  String.raw`\[(pod/\S+)\] `,
  `${TIME} ()`,
].map((header) => new RegExp(`^${header}`));

export function findHeader(head: string): Prefix | undefined {
  for (const header of HEADERS) {
    const [prefix, writer = ""] = header.exec(head) ?? [];
    if (prefix)
      return /^[A-Za-z]+$/.test(writer) && hasLogLevel(writer) ? undefined : { length: prefix.length, writer };
  }
  return undefined;
}

const BEFORE_RECORD = /^(?:MESSAGE=|[^"{}]*[\s:,;|\]])(?=\[?\{\s*(?:"|$))/;
/** Fluent Bit's `file` and `stdout` outputs write `tag: [time, record]`. */
const FLUENT_BIT = /^(?:\[\d+\] )?\S+: \[[\d.]+, $/;
const NOT_WORDS = /\b(?:stdout|stderr|UTC|GMT|[AP]M|Mon|Tue|Wed|Thu|Fri|Sat|Sun)\b/g;
const LABEL = /(?:^|\s)[A-Za-z]+:\s|\b(?:statement|query|sql)\W*$/i;

/** Whether text consists of times, numbers and names, where a message would have words. */
export function isMetadata(text: string): boolean {
  const words = text.replace(NOT_WORDS, "0");
  return !hasLogLevel(words.replace(/\S*\w[-./]\w\S*/g, "0")) && !hasTwoWords(words) && !LABEL.test(words);
}

/** The length of the times and names that stand before an object, if nothing else does. */
export function findMetadata(head: string): number | undefined {
  const prefix = BEFORE_RECORD.exec(head)?.[0];
  return prefix && (FLUENT_BIT.test(prefix) || isMetadata(prefix)) ? prefix.length : undefined;
}

const NANOSECOND_TIME = /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{9}(?:Z|[+-]\d\d:\d\d) /g;
/** Docker and containerd cut at 16 KiB, and CRI-O at 8 KiB. */
const PIECE_UNIT_BYTES = 8 * 1024;

/**
 * `docker logs -t` and `kubectl logs --timestamps` put a time before each piece of a long line. Such a time is the one
 * that the line begins with, or stands exactly where a piece ends. Any other belongs to the statement.
 */
export function withoutPieceTimes(rest: Buffer, prefix: string): Buffer {
  if (!/\.\d{9}\S+ $/.test(prefix) || !TIME_PREFIX.test(prefix)) return rest;
  const text = rest.toString("latin1");
  let pieceStart = 0;
  const joined = text.replace(NANOSECOND_TIME, (time, at: number) => {
    const length = at - pieceStart;
    if (time !== prefix && (length < PIECE_UNIT_BYTES || length % PIECE_UNIT_BYTES > REPLACEMENT_BYTES)) return time;
    pieceStart = at + time.length;
    return "";
  });
  return pieceStart === 0 ? rest : Buffer.from(joined, "latin1");
}
