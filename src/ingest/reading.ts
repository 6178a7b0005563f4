/** Yielded by work that could go on, to give the event loop a turn. */
export const PAUSE = true;

/** Work that yields `PAUSE` now and then, and yields nothing to wait for more bytes. */
export type Reading<Result = void> = Generator<typeof PAUSE | undefined, Result, void>;

/** One step of any kind costs about as much as reading this many bytes. */
const STEP_BYTES = 256;
const BYTES_BETWEEN_PAUSES = 1024 * 1024;

/** Counts work in bytes read, to tell when a pause is due. */
export class WorkMeter {
  private bytes = 0;

  add(bytes: number): void {
    this.bytes += bytes;
  }

  /** Counts a step too. */
  isPauseDue(): boolean {
    this.bytes += STEP_BYTES;
    if (this.bytes < BYTES_BETWEEN_PAUSES) return false;
    this.bytes = 0;
    return true;
  }
}
