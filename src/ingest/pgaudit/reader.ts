import { object } from "../../model/values.ts";
import { type LogItem, SKIPPED } from "../log-item.ts";
import type { CreateServerLogReader, EntryPlace, ServerLogReader } from "../server-log.ts";
import { Assembler } from "./activities/assembler.ts";
import { Sessions } from "./activities/sessions.ts";
import { CsvlogParser } from "./forms/csvlog.ts";
import { mayHoldEntry, readGoogleText, readJsonEntry } from "./forms/json-forms.ts";
import { LinePrefix } from "./forms/line-prefix.ts";
import { StderrParser, type StderrSink } from "./forms/stderr.ts";
import { checkTimeZone, LogClock } from "./log-time.ts";

/** What PostgreSQL's log does not say of itself. */
export interface PostgresLogOptions {
  /** The server's name. Without it, each database is a repo. */
  repo?: string;
  logLinePrefix?: string;
  logTimezone?: string;
}

/** Past this many interleaved logs in one source, the parsers of all are flushed and dropped. */
const MAX_STREAMS = 1000;

/**
 * Reads PostgreSQL's own log. The readers share `sessions`, so a connection is known in the next file or request too.
 * It throws if an option cannot be used.
 */
export function postgresLog(options: PostgresLogOptions = {}, sessions = new Sessions()): CreateServerLogReader {
  const prefix = options.logLinePrefix ? new LinePrefix(options.logLinePrefix) : undefined;
  const timeZone = options.logTimezone ? checkTimeZone(options.logTimezone) : undefined;
  return (report) => {
    const assembler = new Assembler({
      repo: options.repo || undefined,
      clock: new LogClock(timeZone),
      sessions,
      report,
    });
    return new PostgresLogReader(assembler, prefix, report);
  };
}

interface ServerLogStream {
  stderr: StderrParser;
  csvlog: CsvlogParser;
  isRecent: boolean;
}

class PostgresLogReader implements ServerLogReader {
  readonly #assembler: Assembler;
  readonly #prefix: LinePrefix | undefined;
  readonly #report: (item: LogItem) => void;
  readonly #streams = new Map<string, ServerLogStream>();

  constructor(assembler: Assembler, prefix: LinePrefix | undefined, report: (item: LogItem) => void) {
    this.#assembler = assembler;
    this.#prefix = prefix;
    this.#report = report;
  }

  readLine(text: string, place: EntryPlace): boolean {
    const stream = this.#stream(place.stream);
    if (stream.csvlog.readLine(text, place.line)) return true;
    // A JSON line can quote a whole entry of the stderr form.
    if (text.startsWith('{"')) return this.readObject(text, place);
    return stream.stderr.readLine(text, place.line);
  }

  readObject(json: string, { line, stream }: EntryPlace): boolean {
    const value = mayHoldEntry(json) ? parseObject(json) : null;
    if (!value) return false;
    const entry = readJsonEntry(value, line, json);
    const google = entry ? undefined : readGoogleText(value);
    // Cloud SQL's two logs are about the same sessions, so their order must be kept.
    if (entry?.origin.server) this.#streams.get(entry.origin.server)?.stderr.flush();
    if (entry) this.#assembler.add(entry, stream);
    else if (google && !this.#stream(stream, google.server).stderr.readLine(google.text, line)) this.#report(SKIPPED);
    return Boolean(entry ?? google);
  }

  tick(): void {
    for (const stream of this.#streams.values()) {
      if (!stream.isRecent) stream.stderr.flush();
      stream.isRecent = false;
    }
    this.#assembler.releaseQuiet();
  }

  end(): void {
    this.#endStreams();
    this.#assembler.releaseAll();
  }

  #endStreams(): void {
    for (const { stderr, csvlog } of this.#streams.values()) {
      stderr.flush();
      csvlog.end();
    }
    this.#streams.clear();
  }

  #stream(name: string, server?: string): ServerLogStream {
    const key = server ?? name;
    let stream = this.#streams.get(key);
    if (!stream) {
      if (this.#streams.size >= MAX_STREAMS) this.#endStreams();
      const sink = this.#sink(name, server);
      stream = { stderr: new StderrParser(sink, this.#prefix), csvlog: new CsvlogParser(sink), isRecent: true };
      this.#streams.set(key, stream);
    }
    stream.isRecent = true;
    return stream;
  }

  #sink(stream: string, server: string | undefined): StderrSink {
    return {
      entry: (entry) => {
        if (server) entry.origin.server = server;
        this.#assembler.add(entry, stream);
      },
      strayField: (entry, field, value) => {
        if (server) entry.origin.server = server;
        this.#assembler.addField(entry, stream, field, value);
      },
      reject: (line, cause, text) => this.#report({ kind: "rejected", line, cause, text }),
      skip: () => this.#report(SKIPPED),
    };
  }
}

function parseObject(json: string): Record<string, unknown> | null {
  try {
    return object(JSON.parse(json));
  } catch {
    return null;
  }
}
