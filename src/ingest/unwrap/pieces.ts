// Container runtimes cut long lines into pieces, and shippers mark those in several ways.
import { MAX_RECORD_BYTES } from "../limits.ts";
import { isMessageKey } from "./keys.ts";
import { findValue, isList, isString, type Member, textOf } from "./members.ts";

/** Whether a text is the end of its line: surely, surely not, or only if it ends with a line feed. */
export type Ending = "ends" | "continues" | "atLineFeed";

export interface PieceNumber {
  id: string;
  /** Counted from 1. */
  ordinal: number;
  isLast: boolean;
}

/** How an entry marks its message as a piece. */
export interface PieceMark {
  message: Member;
  ending: Ending | PieceNumber;
}

const DOCKER_PIECE_BYTES = 16 * 1024;
/** A character that is cut at either end of a piece may have been replaced by longer ones. */
export const REPLACEMENT_BYTES = 12;
const MAX_HELD_BYTES = 2 * MAX_RECORD_BYTES;
/** What it costs to hold a piece, besides its text. */
const PIECE_OVERHEAD_BYTES = 256;

/** Docker's splunk, gelf and syslog drivers do not mark pieces, so only their length shows them. */
export const hasPieceLength = ({ length }: Buffer): boolean =>
  length >= DOCKER_PIECE_BYTES && length <= DOCKER_PIECE_BYTES + REPLACEMENT_BYTES;

export function findPieceMark(members: Member[]): PieceMark | undefined {
  const read = (name: RegExp): string => textOf(findValue(members, name) ?? Buffer.of());
  const texts = members.filter(({ value }) => isString(value) || isList(value));
  const named = texts.find(({ key }) => isMessageKey(key));
  if (!members.some(({ key }) => /partial|^logtag$|^_p$/i.test(key))) {
    return named?.key === "log" && findValue(members, /^stream$/)
      ? { message: named, ending: "atLineFeed" }
      : undefined;
  }

  const message = named ?? texts.toSorted((a, b) => b.value.length - a.value.length)[0];
  const id = read(/partial_?id$/i);
  const ordinal = Number(read(/partial_?ordinal$/i));
  const isLast = read(/partial_?last$/i) === "true";
  if (message && id && Number.isInteger(ordinal) && ordinal >= 1) return { message, ending: { id, ordinal, isLast } };
  const continues = read(/^(?:logtag|_p)$/) === "P" || (read(/partial(?:_?message)?$/i) === "true" && !isLast);
  return named && { message: named, ending: continues ? "continues" : "ends" };
}

export interface HeldLine {
  /** The line of the file that gave the first piece to arrive. */
  line: number;
  pieces: Map<number, Buffer>;
  count: number | undefined;
}

/** Holds numbered pieces, which may come in any order, until a line has all of them. */
export class NumberedPieces {
  private readonly lines = new Map<string, HeldLine>();
  private heldBytes = 0;

  get isEmpty(): boolean {
    return this.lines.size === 0;
  }

  get isFull(): boolean {
    return this.heldBytes > MAX_HELD_BYTES;
  }

  /** Gives the line once it is whole. */
  add(text: Buffer, { id, ordinal, isLast }: PieceNumber, line: number): HeldLine | undefined {
    const held = this.lines.get(id) ?? { line, pieces: new Map<number, Buffer>(), count: undefined };
    this.lines.set(id, held);
    if (!held.pieces.has(ordinal)) {
      held.pieces.set(ordinal, Buffer.from(text));
      this.heldBytes += text.length + PIECE_OVERHEAD_BYTES;
    }
    if (isLast) held.count = ordinal;
    const { pieces, count } = held;
    return pieces.size === count && [...pieces.keys()].every((each) => each <= count) ? this.take(id) : undefined;
  }

  /** Removes the line that has waited longest. */
  takeOldest(): HeldLine {
    return this.take(this.lines.keys().next().value as string);
  }

  private take(id: string): HeldLine {
    const held = this.lines.get(id) as HeldLine;
    this.lines.delete(id);
    for (const piece of held.pieces.values()) this.heldBytes -= piece.length + PIECE_OVERHEAD_BYTES;
    return held;
  }
}

export const joinPieces = ({ pieces }: HeldLine): Buffer =>
  Buffer.concat([...pieces].sort(([a], [b]) => a - b).map(([, piece]) => piece));
