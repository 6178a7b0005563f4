import { CR, LF } from "../bytes.ts";
import { EXCERPT_BYTES, MAX_LINE_BYTES } from "../limits.ts";
import { type LogItem, rejected } from "../log-item.ts";
import type { Output } from "../output.ts";
import type { Reading } from "../reading.ts";
import type { InnerLogs } from "../unwrap/inner-logs.ts";
import { type Place, TOP_LEVEL } from "../unwrap/place.ts";
import { Input } from "./input.ts";

/** How far one log has been read. The splitter and its reader of lines both move it. */
export class Cursor {
  readonly input = new Input();
  readonly output: Output;
  readonly innerLogs: InnerLogs;
  /** The line of the file on which the unread bytes begin. */
  line = 1;
  /** In an inner log, where the latest bytes came from. */
  outer = TOP_LEVEL;
  isAtLineStart = true;
  hasSeenJson = false;
  /** A stray line feed in a record makes the lines after it fragments, however they begin. */
  followsDamage = false;
  /** How many times words have stood outside any record. */
  textCount = 0;

  constructor(output: Output, innerLogs: InnerLogs) {
    this.output = output;
    this.innerLogs = innerLogs;
  }

  get place(): Place {
    return { ...this.outer, line: this.line };
  }

  get isTopLevel(): boolean {
    return this.outer === TOP_LEVEL;
  }

  noteText(text: string): void {
    if (/[A-Za-z]{2}/.test(text)) this.textCount++;
  }

  *report(item: LogItem): Reading {
    // A reject may have been a piece of a record, so the pieces before and after it must not be joined.
    if (item.kind === "rejected" && !this.innerLogs.isIdle) yield* this.innerLogs.endUnnumbered();
    this.output.report(item);
  }

  /** Rejects this many of the unread bytes, and leaves them unread. */
  reject(cause: string, length: number): Reading {
    return this.report(rejected(this.input.view(0, length), this.line, cause));
  }

  *isCrLf(at: number): Reading<boolean> {
    return this.input.at(at) === CR && (yield* this.input.need(at + 2)) && this.input.at(at + 1) === LF;
  }

  /** Drops a line of any length with its line break. If there is a cause, the line's beginning is rejected. */
  *dropLine(lineEnds: Uint8Array, cause?: string): Reading {
    let length = yield* this.input.findLineEnd(lineEnds);
    if (cause) yield* this.reject(cause, Math.min(length, EXCERPT_BYTES));
    while (length > MAX_LINE_BYTES) {
      this.drop(length, 0);
      length = yield* this.input.findLineEnd(lineEnds);
    }
    if (yield* this.isCrLf(length)) length++;
    this.drop(Math.min(length + 1, this.input.length));
    this.isAtLineStart = true;
  }

  drop(length: number, lineFeeds = this.input.countLineFeeds(0, length)): void {
    this.line = this.isTopLevel ? this.line + lineFeeds : this.outer.line;
    this.input.drop(length);
  }
}
