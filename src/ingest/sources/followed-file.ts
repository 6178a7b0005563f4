import { type FileHandle, open } from "node:fs/promises";
import { NO_BYTES } from "../bytes.ts";
import { StoppedError } from "../read-log.ts";
import type { Slots } from "./slots.ts";
import { type FoundFile, identify, isMissing, READ_BYTES } from "./sources.ts";

export interface Watch {
  signal: AbortSignal;
  /** One for each open file. */
  slots: Slots;
  /** Resolves when the paths have been polled again, or the watch has ended. */
  nextPoll(): Promise<void>;
}

/** Each read repeats this many bytes of the last, to notice a file that was truncated and has already grown back. */
const OVERLAP_BYTES = 4096;
/** A writer goes on with a renamed file until it is told to reopen its log. */
const ROTATION_GRACE_MS = 5000;

/** The contents of one file as it grows, until it is truncated, or has been moved away and stopped growing. */
export class FollowedFile {
  /** As it was at the latest poll; nothing if it is no longer among the paths. */
  found: FoundFile | undefined;
  /** Set when this log has ended. Whatever the file holds now is another, to be read from its start. */
  isOver = false;
  /** False once its reader has ended or failed. Such a file is not offered again while it stays among the paths. */
  hasReader = true;

  private readonly watch: Watch;
  private offset = 0;
  private overlap = NO_BYTES;
  private foundWhenRead: FoundFile | undefined;

  constructor(found: FoundFile, watch: Watch) {
    this.found = found;
    this.watch = watch;
  }

  async *read(): AsyncGenerator<Buffer> {
    try {
      while (this.found && !this.isOver) {
        if (this.hasChanged(this.found)) yield* this.readWhileOpen();
        else await this.watch.nextPoll();
        this.stopIfAborted();
      }
      this.isOver = true;
    } finally {
      this.hasReader = false;
    }
  }

  private hasChanged({ size, modified }: FoundFile): boolean {
    return size !== this.foundWhenRead?.size || modified !== this.foundWhenRead?.modified;
  }

  /** An open file can still be read after it is moved away, so it stays open unless another needs its slot. */
  private async *readWhileOpen(): AsyncGenerator<Buffer> {
    const { slots, nextPoll } = this.watch;
    await slots.take();
    let handle: FileHandle | undefined;
    try {
      handle = await this.open();
      if (!handle) return await nextPoll();
      let lastActive = Date.now();
      while (!this.isOver) {
        this.stopIfAborted();
        const { found } = this;
        const bytes = await this.readMore(handle);
        if (found || bytes.length > 0) lastActive = Date.now();
        if (bytes.length > 0) {
          yield bytes;
          continue;
        }
        this.foundWhenRead = found;
        if (found ? slots.isWanted : Date.now() - lastActive > ROTATION_GRACE_MS) return;
        if (!this.isOver) await nextPoll();
      }
    } finally {
      await handle?.close();
      slots.release();
    }
  }

  /** Nothing if the path has come to name another file since the latest poll. */
  private async open(): Promise<FileHandle | undefined> {
    this.stopIfAborted();
    if (!this.found) return undefined;
    const { path, identity } = this.found;
    try {
      const handle = await open(path);
      if (identify(await handle.stat({ bigint: true })) === identity) return handle;
      await handle.close();
    } catch (error) {
      if (!isMissing(error)) throw error;
    }
    return undefined;
  }

  private async readMore(handle: FileHandle): Promise<Buffer> {
    const known = this.overlap.length;
    const added = Math.min(Math.max((await handle.stat()).size - this.offset, 0), READ_BYTES);
    const buffer = Buffer.allocUnsafe(known + added);
    const { bytesRead } = await handle.read(buffer, 0, buffer.length, this.offset - known);
    const bytes = buffer.subarray(0, bytesRead);
    if (!bytes.subarray(0, known).equals(this.overlap)) {
      this.isOver = true;
      return NO_BYTES;
    }
    this.offset += bytesRead - known;
    this.overlap = Buffer.from(bytes.subarray(-OVERLAP_BYTES));
    return bytes.subarray(known);
  }

  private stopIfAborted(): void {
    if (this.watch.signal.aborted) throw new StoppedError();
  }
}
