import { EXCERPT_BYTES, MAX_RECORD_BYTES, TOO_LARGE } from "../../limits.ts";
import type { EntryFields, EntrySink, LogEntry } from "../entry.ts";
import { type LinePrefix, PrefixReader, type PrefixValues } from "./line-prefix.ts";

/** The lines that add a field to the entry before them. */
const FIELD_OF_LABEL: Record<string, string> = {
  DETAIL: "detail",
  HINT: "hint",
  QUERY: "internal_query",
  CONTEXT: "context",
  LOCATION: "location",
  BACKTRACE: "backtrace",
  STATEMENT: "statement",
};
const SEVERITIES = "LOG|ERROR|FATAL|PANIC|WARNING|NOTICE|INFO|DEBUG";
const LABEL = new RegExp(`(${SEVERITIES}|${Object.keys(FIELD_OF_LABEL).join("|")}): {1,2}`);
const MAX_PREFIX = 1024;
/** With verbose errors a message starts with its SQLSTATE, and on AlloyDB with its place in the source code. */
const MESSAGE_HEAD = /^(?:([\dA-Z]\d[\dA-Z]{3}|XX\d{3}|HV\w{3}): )?(?:\[(\w+\.cc?:\d+)\] *)?/;
const CURSOR_POSITION = / at character (\d+)$/;
/** These identify the log as PostgreSQL's, whatever its prefix. */
const DISTINCT_MESSAGE = /^(?:\w{5}: )?(?:AUDIT: (?:SESSION|OBJECT),\d+,\d+,|connection authorized: user=)/;
const NEEDED_MESSAGE = /^(?:\w{5}: )?(?:AUDIT: |connection authorized: |disconnection: )/;

export interface StderrSink extends EntrySink {
  /** Takes a DETAIL, STATEMENT or similar line whose entry is not the one just before it. */
  strayField(entry: LogEntry, field: string, value: string): void;
  skip(): void;
}

/** A line with a prefix, and the lines that continue it. */
interface Block {
  line: number;
  /** Missing if the prefix is not known. */
  prefix: PrefixValues | undefined;
  label: string;
  valueStart: number;
  text: string;
}

/** Joins the lines of the stderr form into entries. An entry is known to be whole only when the next one starts. */
export class StderrParser {
  readonly #sink: StderrSink;
  readonly #prefixes: PrefixReader;
  #block: Block | undefined;
  #entry: LogEntry | undefined;
  #isPostgresLog = false;

  constructor(sink: StderrSink, prefix: LinePrefix | undefined) {
    this.#sink = sink;
    this.#prefixes = new PrefixReader(prefix);
  }

  /** Tells whether the line belongs to this form. */
  readLine(text: string, line: number): boolean {
    const block = this.#block;
    if (block && text.startsWith("\t")) {
      if (block.text.length <= MAX_RECORD_BYTES) block.text += `\n${text}`;
      return true;
    }
    const match = LABEL.exec(text);
    if (!match || match.index > MAX_PREFIX) return false;
    const [whole, label = ""] = match;
    const valueStart = match.index + whole.length;
    const prefix = this.#prefixes.read(text.slice(0, match.index));
    if (!prefix && !this.#isPostgresLog && !isEntryWithOtherPrefix(text, match.index, valueStart)) return false;
    this.#isPostgresLog = true;
    this.#endBlock();
    this.#block = { line, prefix, label, valueStart, text };
    return true;
  }

  /** Hands on the entry that is being read. */
  flush(): void {
    this.#endBlock();
    if (this.#entry) this.#entry.mayBeCut = true;
    this.#endEntry();
  }

  #endEntry(): void {
    const entry = this.#entry;
    this.#entry = undefined;
    if (entry) this.#sink.entry(entry);
  }

  #endBlock(): void {
    const block = this.#block;
    if (!block) return;
    this.#block = undefined;
    const { line, prefix, label, text } = block;
    const field = FIELD_OF_LABEL[label];
    const entry = this.#entry;
    const isAddition = field !== undefined && entry !== undefined && entry.origin.pid === prefix?.origin.pid;
    if (!isAddition) this.#endEntry();

    if (text.length > MAX_RECORD_BYTES) this.#sink.reject(line, TOO_LARGE, text.slice(0, EXCERPT_BYTES));
    else if (!prefix) this.#rejectIfNeeded(block);
    else if (isAddition) {
      entry.fields[field] = blockValue(block);
      entry.text += `\n${text}`;
    } else if (field) this.#sink.strayField(toEntry(block, prefix), field, blockValue(block));
    else this.#entry = toEntry(block, prefix);
  }

  #rejectIfNeeded(block: Block): void {
    if (/^(?:ERROR|FATAL|STATEMENT)$/.test(block.label) || NEEDED_MESSAGE.test(blockValue(block))) {
      const cause =
        "the line's prefix is not one that is known; pass the server's log_line_prefix, " +
        "as in --log-line-prefix '%m [%p] %u %d '";
      this.#sink.reject(block.line, cause, block.text);
    } else this.#sink.skip();
  }
}

/** Another program's line may quote an entry, and must not make its whole log count as PostgreSQL's. */
function isEntryWithOtherPrefix(text: string, prefixLength: number, valueStart: number): boolean {
  if (!DISTINCT_MESSAGE.test(text.slice(valueStart))) return false;
  const outsideQuotes = text.slice(0, prefixLength).replace(/"[^"]*"/g, "");
  return !/['"`{]|\$\w*\$|--|\/\*/.test(outsideQuotes);
}

function blockValue({ text, valueStart }: Block): string {
  const value = text.slice(valueStart);
  // Where the last line ends with CR, the file's lines all do. Otherwise a CR is part of the statement.
  if (value.endsWith("\r")) return value.slice(0, -1).replace(/\r?\n\t/g, "\n");
  return value.includes("\n") ? value.replaceAll("\n\t", "\n") : value;
}

function toEntry(block: Block, { origin, timestamp, others }: PrefixValues): LogEntry {
  const fields: EntryFields = { timestamp, error_severity: block.label, message: blockValue(block) };
  if (others) Object.assign(fields, others);
  if (!fields.message.startsWith("AUDIT: ")) splitMessage(fields);
  return { line: block.line, origin, fields, text: block.text };
}

/** Takes out of the message what the other forms log in fields of their own. */
function splitMessage(fields: EntryFields): void {
  const [head = "", stateCode, location] = MESSAGE_HEAD.exec(fields.message) ?? [];
  const position = fields.error_severity === "ERROR" ? CURSOR_POSITION.exec(fields.message) : null;
  fields.message = fields.message.slice(head.length, position?.index);
  if (stateCode) fields.state_code = stateCode;
  if (location) fields.location = location;
  if (position) fields.cursor_position = Number(position[1]);
}
