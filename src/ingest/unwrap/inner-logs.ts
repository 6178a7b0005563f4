import { LF, OPEN_OBJECT } from "../bytes.ts";
import { EXCERPT_BYTES, MAX_WRAPPING_DEPTH, TOO_WRAPPED } from "../limits.ts";
import { rejected, SKIPPED } from "../log-item.ts";
import type { Output } from "../output.ts";
import { PAUSE, type Reading } from "../reading.ts";
import { matchPlainRecord } from "../split/plain-line.ts";
import { decodeBase64 } from "./encoded.ts";
import { mayBePartOfActivity } from "./keys.ts";
import { judgeText } from "./other-text.ts";
import { type Ending, hasPieceLength, joinPieces, NumberedPieces, type PieceNumber } from "./pieces.ts";
import type { Place } from "./place.ts";

/** The splitter of one stream. */
export interface InnerLog {
  readonly isIdle: boolean;
  /** How many times it has met words outside any record. */
  readonly textCount: number;
  write(bytes: Buffer, place: Place): Reading;
  endRecord(): Reading;
  end(): Reading;
}

interface Stream {
  log: InnerLog;
  /** Some shippers drop every final line feed. Where one has been seen, a text without one is surely a piece. */
  keepsLineFeeds: boolean;
}

const MAX_STREAMS = 64;
const MISSING_PIECES = "some numbered pieces of this long line are missing; export all of them into one file";

/** The logs inside a log's strings, one for each stream, each holding the pieces that wait to be joined. */
export class InnerLogs {
  private readonly streams = new Map<string, Stream>();
  private readonly busy = new Set<InnerLog>();
  private readonly numbered = new NumberedPieces();
  private readonly output: Output;
  private readonly create: () => InnerLog;

  constructor(output: Output, create: () => InnerLog) {
    this.output = output;
    this.create = create;
  }

  get isIdle(): boolean {
    return this.busy.size === 0 && this.numbered.isEmpty;
  }

  /** Whether a line of this stream waits for its next piece. */
  isWaiting(stream: string): boolean {
    return this.busy.size > 0 && this.streams.get(stream)?.log.isIdle === false;
  }

  /** Reads the content of a string or a cell, or the rest of a line after its prefix. */
  *read(text: Buffer, place: Place, given: Ending | PieceNumber = "ends"): Reading {
    if (text.length > 0) this.output.handled++;
    if (typeof given === "object") return yield* this.readNumbered(text, place, given);
    if (place.depth > MAX_WRAPPING_DEPTH) return this.output.report(rejected(text, place.line, TOO_WRAPPED));
    const isWaiting = this.isWaiting(place.stream);
    const isAlone = !isWaiting && given !== "continues" && !this.output.isServerLog(place.stream);
    const record = isAlone && text[0] === OPEN_OBJECT ? matchPlainRecord(text) : undefined;
    const stream = this.streams.get(place.stream) ?? (yield* this.open(place.stream));
    stream.keepsLineFeeds ||= text.at(-1) === LF;
    if (record) return this.output.report({ kind: "activity", line: place.line, text: record, path: place.path });

    const mayContinue = given === "atLineFeed" && (isWaiting || stream.keepsLineFeeds || text[0] === OPEN_OBJECT);
    const endsRecord = given !== "continues" && !mayContinue && !hasPieceLength(text);
    if (isAlone && endsRecord && (yield* this.readBase64(text, place))) return;

    const { textCount } = stream.log;
    const items = yield* this.output.collect(this.write(stream.log, text, place, endsRecord));
    const isAmidText = isAlone && stream.log.textCount > textCount && items.some(({ kind }) => kind === "activity");
    for (const item of isAmidText ? [judgeText(text, place.line)] : items) this.output.report(item);
  }

  /** Tells whether the text held a log in base64. */
  *readBase64(text: Buffer, place: Place): Reading<boolean> {
    const content = place.depth > MAX_WRAPPING_DEPTH ? undefined : decodeBase64(text);
    if (!content) return false;
    const cause = Buffer.isBuffer(content) ? this.output.countDecoded(content.length) : content.cause;
    if (cause) this.output.report(rejected(text, place.line, cause));
    else {
      const { log } = this.streams.get(place.stream) ?? (yield* this.open(place.stream));
      yield* this.write(log, content as Buffer, place, true);
      yield PAUSE;
    }
    return true;
  }

  /** Settles the lines that wait for a piece which follows by its position alone. */
  *endUnnumbered(): Reading {
    for (const log of this.busy) yield* log.end();
    this.busy.clear();
  }

  *end(): Reading {
    yield* this.endUnnumbered();
    while (!this.numbered.isEmpty) this.giveUpOldest();
  }

  private *write(log: InnerLog, text: Buffer, place: Place, endsRecord: boolean): Reading {
    yield* log.write(text, place);
    if (endsRecord && !log.isIdle) yield* log.endRecord();
    if (log.isIdle) this.busy.delete(log);
    else this.busy.add(log);
  }

  private *readNumbered(text: Buffer, place: Place, number: PieceNumber): Reading {
    const whole = this.numbered.add(text, number, place.line);
    if (whole) yield* this.read(joinPieces(whole), { ...place, line: whole.line });
    while (this.numbered.isFull) this.giveUpOldest();
  }

  private giveUpOldest(): void {
    const held = this.numbered.takeOldest();
    const text = joinPieces(held);
    const isOtherLine = held.pieces.has(1) && text[0] !== OPEN_OBJECT && !mayBePartOfActivity(text.toString("latin1"));
    this.output.report(
      isOtherLine ? SKIPPED : rejected(text.subarray(0, 16 * EXCERPT_BYTES), held.line, MISSING_PIECES),
    );
  }

  private *open(name: string): Reading<Stream> {
    if (this.streams.size === MAX_STREAMS) yield* this.closeOne();
    const stream = { log: this.create(), keepsLineFeeds: false };
    this.streams.set(name, stream);
    return stream;
  }

  /** Closes an idle stream, or the oldest if none is idle. */
  private *closeOne(): Reading {
    for (const [name, { log }] of this.streams) {
      if (!log.isIdle && this.busy.size < MAX_STREAMS) continue;
      this.streams.delete(name);
      this.busy.delete(log);
      return yield* log.end();
    }
  }
}
