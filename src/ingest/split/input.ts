import { LF, OPEN_OBJECT } from "../bytes.ts";
import { MAX_LINE_BYTES, MAX_RECORD_BYTES, TOO_DEEP, TOO_LARGE } from "../limits.ts";
import { type Reading, WorkMeter } from "../reading.ts";
import { ByteQueue } from "./byte-queue.ts";
import { JsonScanner } from "./json-scanner.ts";

// Recovery from real damage reads its bytes two or three times. Input made to be slow gets a cruder recovery.
const MAX_SCANS_PER_BYTE = 6;
const FREE_RESCAN_BYTES = 16 * 1024;

/** The unread bytes of one log. */
export class Input extends ByteQueue {
  /** While this is set, no more bytes will come and nothing may wait for them. */
  isEnding = false;

  private readonly work = new WorkMeter();
  private bytesRead = 0;
  private furthestRead = 0;
  /** Where the objects begin that were open when a scan failed. Scanning them would fail at the same place. */
  private knownBadOffsets: { positions: Set<number>; error: string } | undefined;

  /** Whether broken records inside each other have made the same bytes be scanned too often. */
  get rescanBudgetExceeded(): boolean {
    return this.bytesRead > FREE_RESCAN_BYTES + MAX_SCANS_PER_BYTE * this.furthestRead;
  }

  noteRead(from: number, to: number): void {
    this.bytesRead += to - from;
    this.work.add(to - from);
    this.furthestRead = Math.max(this.furthestRead, this.position + to);
  }

  /** Counts a step of work. */
  isPauseDue(): boolean {
    return this.work.isPauseDue();
  }

  /** Waits until there are this many bytes, and tells whether they came. */
  *need(count: number): Reading<boolean> {
    while (this.length < count && !this.isEnding) yield;
    return this.length >= count;
  }

  /** Waits for the first byte that is in the set, and gives its offset, else the limit or the length at the end. */
  *findWithin(set: Uint8Array, from: number, limit: number): Reading<number> {
    let at = this.find(set, from, limit);
    while (at === this.length && at < limit && (yield* this.need(at + 1))) at = this.find(set, at, limit);
    this.work.add(at);
    return at;
  }

  /** The offset is past `MAX_LINE_BYTES` if the line is too long. */
  findLineEnd(lineEnds: Uint8Array): Reading<number> {
    return this.findWithin(lineEnds, 0, MAX_LINE_BYTES + 1);
  }

  *scanJson(from: number): Reading<JsonScanner> {
    const scanner = new JsonScanner();
    if (this.knownBadOffsets?.positions.has(this.position + from)) {
      scanner.fail(this.knownBadOffsets.error, 1);
      return scanner;
    }
    let swallowedNextLine = false;
    while (!scanner.scan(this.view(from, from + MAX_RECORD_BYTES))) {
      // A line that is cut after `:` or `[` swallows the next one. Fail now rather than wait for more input.
      swallowedNextLine = scanner.isActivity && scanner.lineFeeds > 0 && endsWithActivityLine(this.view(from));
      if (this.length > from + MAX_RECORD_BYTES) scanner.fail(TOO_LARGE);
      else if (this.isEnding || swallowedNextLine) scanner.fail("the record is cut short");
      if (scanner.error) break;
      yield;
    }
    this.noteRead(from, from + scanner.length);
    if (scanner.error && (this.rescanBudgetExceeded || swallowedNextLine)) {
      const positions = new Set(openersThatWouldFail(scanner).map((start) => this.position + from + start));
      if (positions.size > 1) this.knownBadOffsets = { positions, error: scanner.error };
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

/** When the scan failed at a limit, the inner half of the open objects may still be within it. */
function openersThatWouldFail({ error, openers, length }: JsonScanner): number[] {
  if (error === TOO_DEEP) return openers.slice(0, openers.length / 2);
  return error === TOO_LARGE ? openers.filter((start) => start < length / 2) : openers;
}
