import { Readable } from "node:stream";
import { readLog, TooLargeError } from "../../ingest/read-log.ts";
import { Slots } from "../../ingest/sources/slots.ts";
import type { Turns } from "../../store/embedded/turns.ts";
import type { Counts, Writer } from "../../store/writing/writer.ts";
import type { Exchange } from "../http/exchange.ts";
import { bodyTooLarge, readBody } from "../http/read-body.ts";
import { Refusal } from "../http/refusal.ts";
import type { Metrics } from "../metrics.ts";
import { limitExceeded } from "../settings.ts";
import { checkEncoding, checkUnpackedSize } from "./check-body.ts";
import type { ServerLogOfUrl } from "./server-logs.ts";

/** More than one, so that small bodies pass a large one. */
const BODIES_PARSED_AT_ONCE = 3;

/**
 * Takes bodies of logs to the writer, in bounded memory. A body is first received whole, against one budget for all,
 * and then waits its turn to be parsed: so a slow sender holds up nobody, and a cut upload stores nothing.
 */
export class Receiver {
  readonly #writer: Writer;
  readonly #readTurns: Turns | undefined;
  readonly #metrics: Metrics;
  readonly #serverLogOf: ServerLogOfUrl;
  readonly #parsing = new Slots(BODIES_PARSED_AT_ONCE);
  #bufferedBytes = 0;

  constructor(writer: Writer, readTurns: Turns | undefined, metrics: Metrics, serverLogOf: ServerLogOfUrl) {
    this.#writer = writer;
    this.#readTurns = readTurns;
    this.#metrics = metrics;
    this.#serverLogOf = serverLogOf;
  }

  /** Resolves after the commit. `inspect` sees the body before it is stored, and may throw. */
  async receive(exchange: Exchange, inspect?: (body: Buffer[]) => void): Promise<Counts> {
    const { settings } = exchange;
    checkEncoding(exchange);
    let held = 0;
    try {
      const body = await readBody(exchange, "maxIngestBytes", (bytes) => {
        // A body that is alone always fits, or its sender would try again for ever.
        if (this.#bufferedBytes > held && this.#bufferedBytes + bytes > settings.ingestBufferBytes) {
          throw new Refusal(429, limitExceeded("Too many bytes wait to be stored", "ingestBufferBytes", settings));
        }
        held += bytes;
        this.#bufferedBytes += bytes;
      });
      inspect?.(body);
      const endWrite = this.#readTurns?.startWrite();
      const counts = await this.#store(exchange, body).finally(endWrite);
      Object.assign(exchange.notes, counts);
      return counts;
    } catch (error) {
      throw error instanceof TooLargeError ? bodyTooLarge(exchange, "maxIngestBytes") : error;
    } finally {
      this.#bufferedBytes -= held;
    }
  }

  async #store(exchange: Exchange, body: Buffer[]): Promise<Counts> {
    const source = exchange.token ? `http:${exchange.token.name}` : "http";
    const total: Counts = { imported: 0, duplicates: 0, skipped: 0, rejected: 0 };
    const writes: Promise<void>[] = [];
    const failures: unknown[] = [];
    const add = (counts: Counts): void => {
      this.#metrics.countRecords(counts);
      for (const outcome of Object.keys(total) as (keyof Counts)[]) total[outcome] += counts[outcome];
    };
    const serverLog = this.#serverLogOf(exchange.url);
    await this.#parsing.take();
    try {
      await checkUnpackedSize(body, exchange.settings.maxIngestBytes);
      for await (const items of readLog(Readable.from(body), {
        serverLog,
        readAgain: () => Readable.from(body),
        maxBytes: exchange.settings.maxIngestBytes,
      })) {
        await this.#writer.ready();
        if (failures.length > 0) break;
        writes.push(this.#writer.write(source, items).then(add, (error) => void failures.push(error)));
      }
    } finally {
      // The slot is freed before the commit, so that small bodies share a transaction.
      this.#parsing.release();
      await Promise.all(writes);
    }
    if (failures.length > 0) throw failures[0];
    return total;
  }
}
