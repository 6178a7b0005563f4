import { LF, showBytes } from "./bytes.ts";
import type { LogItem } from "./log-item.ts";
import { type Reading, WorkMeter } from "./reading.ts";
import type { CreateServerLogReader, EntryPlace, ServerLogReader } from "./server-log.ts";

const MAX_SERVER_STREAMS = 10_000;
const DECODED_TOO_MUCH = "the data in base64 unpacks to more than the limit on a body; send less at a time";

/** Receives what the splitters of one source find, at every depth, and holds the state that they share. */
export class Output {
  /** What has been found and not yet handed over. */
  readonly items: LogItem[] = [];
  /** Grows whenever something is reported, or taken to be reported later. */
  handled = 0;
  activityCount = 0;

  private target = this.items;
  private readonly serverLog: ServerLogReader | undefined;
  private readonly serverStreams = new Set<string>();
  private readonly work = new WorkMeter();
  private decodedBytesLeft: number;

  constructor(maxBytes: number, createServerLog?: CreateServerLogReader) {
    this.decodedBytesLeft = maxBytes;
    this.serverLog = createServerLog?.((item) => this.items.push(item));
  }

  report(item: LogItem): void {
    this.handled++;
    if (item.kind === "activity") this.activityCount++;
    this.target.push(item);
  }

  /** Gives what the work reports to the caller, which decides what of it to report. */
  *collect(work: Reading): Reading<LogItem[]> {
    const { target, activityCount } = this;
    const collected: LogItem[] = [];
    this.target = collected;
    yield* work;
    this.target = target;
    this.activityCount = activityCount;
    return collected;
  }

  isPauseDue(bytesRead: number): boolean {
    this.work.add(bytesRead);
    return this.work.isPauseDue();
  }

  /** Counts bytes that came out of base64. Gives the cause of a reject once they are too many. */
  countDecoded(bytes: number): string | undefined {
    this.decodedBytesLeft -= bytes;
    return this.decodedBytesLeft < 0 ? DECODED_TOO_MUCH : undefined;
  }

  /** Whether this stream has proved to be a database server's own log. */
  isServerLog(stream: string): boolean {
    return this.serverStreams.size > 0 && this.serverStreams.has(stream);
  }

  /** Lets a stream be searched again, until the reader of server logs takes another of its lines. */
  leaveServerLog(stream: string): void {
    this.serverStreams.delete(stream);
  }

  /** Tells whether the reader of server logs took the line. */
  offerLine(line: Buffer, place: EntryPlace): boolean {
    if (!this.serverLog?.readLine(showBytes(line), place)) return false;
    this.handled++;
    this.serverStreams.add(place.stream);
    const [oldest] = this.serverStreams.size > MAX_SERVER_STREAMS ? this.serverStreams : [];
    if (oldest !== undefined) this.serverStreams.delete(oldest);
    return true;
  }

  /** Offers the first line of a text and, if that is taken, the others. */
  offerText(text: Buffer, place: EntryPlace): void {
    for (let start = 0; this.serverLog && start < text.length; ) {
      const feed = text.indexOf(LF, start);
      const end = feed < 0 ? text.length : feed;
      if (!this.offerLine(text.subarray(start, end), place) && start === 0) return;
      start = end + 1;
    }
  }

  offerObject(json: Buffer, place: EntryPlace): boolean {
    if (!this.serverLog?.readObject(json.toString(), place)) return false;
    this.handled++;
    return true;
  }

  tickServerLog(): void {
    this.serverLog?.tick();
  }

  endServerLog(): void {
    this.serverLog?.end();
  }
}
