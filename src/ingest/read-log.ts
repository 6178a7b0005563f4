import { setImmediate } from "node:timers/promises";
import { decode } from "./decode/decode.ts";
import type { LogItem } from "./log-item.ts";
import { Output } from "./output.ts";
import { PAUSE, type Reading } from "./reading.ts";
import type { CreateServerLogReader } from "./server-log.ts";
import { Splitter } from "./split/splitter.ts";
import { TICK, withTicks } from "./ticks.ts";

export { TooLargeError } from "./decode/decode.ts";

/** Thrown by a source that stops before its end. What is half read is still in the file, so it is not rejected. */
export class StoppedError extends Error {}

export interface ReadOptions {
  /** Past this many bytes, counted after decompression, a `TooLargeError` is thrown. */
  maxBytes?: number;
  serverLog?: CreateServerLogReader;
  /** The bytes come from a pipe or a followed file, which may pause for any length of time. */
  isLive?: boolean;
  /** Gives the same bytes from the start, so that compressed data of any size is checked before its records count. */
  readAgain?: (() => AsyncIterable<Uint8Array>) | undefined;
}

const BATCH_BYTES = 256 * 1024;

/**
 * Finds the activities in a log of any known form, in bounded memory. Each is given as soon as its last byte has
 * arrived.
 */
export async function* readLog(
  bytes: AsyncIterable<Uint8Array>,
  { maxBytes = Number.POSITIVE_INFINITY, serverLog, isLive, readAgain }: ReadOptions = {},
): AsyncIterable<LogItem[]> {
  const output = new Output(maxBytes, serverLog);
  const { items } = output;
  const splitter = new Splitter(output);
  const faults: string[] = [];

  function* reportFaults(): Reading {
    for (const cause of faults.splice(0)) {
      yield* splitter.end();
      output.endServerLog();
      // One fault is one reject. If it cut a record, that record's reject names it.
      const cut = items.findLast((item) => item.kind === "rejected");
      if (cut) cut.cause = cause;
      else items.push({ kind: "rejected", line: splitter.line, cause, text: "" });
      yield PAUSE;
    }
  }

  /** Hands over what was found at each pause, and lets other work have its turn. */
  async function* run(reading: Reading): AsyncGenerator<LogItem[]> {
    for (const _ of reading) {
      if (items.length > 0) yield items.splice(0);
      await setImmediate();
    }
    if (items.length > 0) yield items.splice(0);
  }

  try {
    const decoded = decode(inBatches(bytes), {
      maxBytes,
      readAgain: readAgain && (() => inBatches(readAgain())),
      onFault: (cause) => faults.push(cause),
    });
    for await (const text of isLive && serverLog ? withTicks(decoded) : decoded) {
      if (text === TICK) {
        output.tickServerLog();
        if (items.length > 0) yield items.splice(0);
        continue;
      }
      if (faults.length > 0) yield* run(reportFaults());
      yield* run(splitter.write(text));
    }
    yield* run(reportFaults());
    yield* run(splitter.end());
  } catch (error) {
    if (!(error instanceof StoppedError)) throw error;
  }
  output.endServerLog();
  if (items.length > 0) yield items;
}

async function* inBatches(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  for await (const chunk of bytes) {
    const buffer = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    for (let at = 0; at < buffer.length; at += BATCH_BYTES) yield buffer.subarray(at, at + BATCH_BYTES);
  }
}
