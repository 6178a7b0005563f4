import { ByteQueue } from "./byte-queue.ts";
import { JsonScanner } from "./json-scanner.ts";
import { MAX_RECORD_BYTES, TOO_LARGE } from "./limits.ts";

/** Work that pauses, by yielding, until more bytes have arrived. */
export type Reading<Result = void> = Generator<void, Result, void>;

/** The unread bytes of one log. */
export class Input extends ByteQueue {
  /** While this is set, no more bytes will come and nothing may wait for them. */
  isEnding = false;

  /** Waits until there are this many bytes, and tells whether they came. */
  *need(count: number): Reading<boolean> {
    while (this.length < count && !this.isEnding) yield;
    return this.length >= count;
  }

  *scanJson(from: number): Reading<JsonScanner> {
    const scanner = new JsonScanner();
    while (!scanner.scan(this.view(from, from + MAX_RECORD_BYTES))) {
      if (this.length > from + MAX_RECORD_BYTES) scanner.fail(TOO_LARGE);
      else if (this.isEnding) scanner.fail("the record is cut short");
      if (scanner.error) break;
      yield;
    }
    return scanner;
  }
}
