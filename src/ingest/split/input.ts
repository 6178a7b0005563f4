import { LF, OPEN_OBJECT } from "../bytes.ts";
import { MAX_RECORD_BYTES, TOO_DEEP, TOO_LARGE } from "../limits.ts";
import { ByteQueue } from "./byte-queue.ts";
import { JsonScanner } from "./json-scanner.ts";

/** Yielded by work that could go on, to give the event loop a turn. */
export const PAUSE = true;

/** Work that yields `PAUSE` now and then, and yields nothing to wait for more bytes. */
export type Reading<Result = void> = Generator<typeof PAUSE | undefined, Result, void>;

// Work is counted in bytes, of which a step of any kind is worth a few hundred.
const STEP_WORK = 256;
const WORK_BETWEEN_PAUSES = 1024 * 1024;
// Real damage has its bytes read two or three times.
const MAX_READINGS = 6;
const FREE_READING_BYTES = 16 * 1024;

/** The unread bytes of one log. */
export class Input extends ByteQueue {
  /** While this is set, no more bytes will come and nothing may wait for them. */
  isEnding = false;

  private work = 0;
  private bytesRead = 0;
  private furthestRead = 0;
  /** The positions of objects that were open where a scan failed, and would fail there in turn. */
  private doomed: { positions: Set<number>; error: string } | undefined;

  /** Broken records that lie within each other have had the same bytes read too often. */
  get isTangled(): boolean {
    return this.bytesRead > FREE_READING_BYTES + MAX_READINGS * this.furthestRead;
  }

  noteRead(from: number, to: number): void {
    this.bytesRead += to - from;
    this.work += to - from;
    this.furthestRead = Math.max(this.furthestRead, this.position + to);
  }

  /** Counts a step of work. */
  isPauseDue(): boolean {
    this.work += STEP_WORK;
    if (this.work < WORK_BETWEEN_PAUSES) return false;
    this.work = 0;
    return true;
  }

  /** Waits until there are this many bytes, and tells whether they came. */
  *need(count: number): Reading<boolean> {
    while (this.length < count && !this.isEnding) yield;
    return this.length >= count;
  }

  *scanJson(from: number): Reading<JsonScanner> {
    const scanner = new JsonScanner();
    if (this.doomed?.positions.has(this.position + from)) {
      scanner.fail(this.doomed.error, 1);
      return scanner;
    }
    let isOvertaken = false;
    while (!scanner.scan(this.view(from, from + MAX_RECORD_BYTES))) {
      // A line cut after `:` or `[` has the next one for a value. On a pipe, the proof of that may be hours away.
      isOvertaken = scanner.isActivity && scanner.lineFeeds > 0 && endsWithActivityLine(this.view(from));
      if (this.length > from + MAX_RECORD_BYTES) scanner.fail(TOO_LARGE);
      else if (this.isEnding || isOvertaken) scanner.fail("the record is cut short");
      if (scanner.error) break;
      yield;
    }
    this.noteRead(from, from + scanner.length);
    if (scanner.error && (this.isTangled || isOvertaken)) {
      const positions = new Set(doomedObjects(scanner).map((start) => this.position + from + start));
      if (positions.size > 1) this.doomed = { positions, error: scanner.error };
    }
    return scanner;
  }
}

function endsWithActivityLine(bytes: Buffer): boolean {
  if (bytes.at(-1) !== LF) return false;
  const line = bytes.subarray(bytes.lastIndexOf(LF, -2) + 1);
  const scanner = new JsonScanner();
  return line[0] === OPEN_OBJECT && scanner.scan(line) && !scanner.error && scanner.isActivity;
}

/** Where a limit was passed, the objects of the inner half may yet keep within it. */
function doomedObjects({ error, openers, length }: JsonScanner): number[] {
  if (error === TOO_DEEP) return openers.slice(0, openers.length / 2);
  return error === TOO_LARGE ? openers.filter((start) => start < length / 2) : openers;
}
