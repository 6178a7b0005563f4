import { known, type Origin, splitSessionId } from "../entry.ts";

const TIME = String.raw`\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(?:\.\d+)? (?:[A-Za-z]{1,6}|[+-]\d\d(?::?\d\d)?)`;
// The bounds keep a line that does not match from taking long. A name has at most 63 bytes.
const PLAIN_NAMES: Record<string, string> = {
  u: String.raw`[\w.$@+\-\u0080-\uffff]{0,63}?|\[unknown\]`,
  d: String.raw`[\w.$+\-\u0080-\uffff]{0,63}|\[unknown\]`,
};
const HOST = String.raw`[\w.:%\-]{0,255}?|\[local\]`;

/** Each escape of `log_line_prefix`, with the name of its field and what it matches. */
const ESCAPES: Record<string, [field: string, pattern: string]> = {
  t: ["timestamp", TIME],
  m: ["timestamp", TIME],
  n: ["epoch", String.raw`\d{9,10}\.\d{3}`],
  s: ["session_start", TIME],
  p: ["pid", String.raw`\d+`],
  P: ["leader_pid", String.raw`\d*`],
  c: ["sessionId", String.raw`[\da-f]+\.[\da-f]+`],
  u: ["user", ".{0,63}?"],
  // An account is often an email address, so in "%u@%d" the last @ is the separator.
  d: ["database", "[^@]{0,63}?"],
  a: ["application", ".{0,252}?"],
  h: ["host", HOST],
  r: ["hostAndPort", String.raw`(?:${HOST})(?:\(\d+\))?`],
  L: ["local_host", String.raw`${HOST}|\[none\]`],
  b: ["backend_type", ".{0,96}?"],
  i: ["ps", ".{0,96}?"],
  e: ["state_code", String.raw`[\dA-Z]{5}`],
  // Unlike csvlog's and jsonlog's line number, this one counts DETAIL and STATEMENT lines too.
  l: ["stderr_line_num", String.raw`\d+`],
  v: ["vxid", String.raw`(?:-?\d+/\d+)?`],
  x: ["txid", String.raw`\d+`],
  Q: ["query_id", String.raw`-?\d+`],
};
const ORIGIN_FIELDS = new Set(["pid", "sessionId", "user", "database", "application", "host", "hostAndPort"]);

export interface PrefixValues {
  origin: Origin;
  timestamp: string;
  /** What else the prefix holds. */
  others: Record<string, string> | undefined;
}

/** A `log_line_prefix`, compiled. */
export class LinePrefix {
  readonly #fields: string[] = [];
  readonly #otherFields: string[];
  readonly #pattern: RegExp;

  /** With `plainNames`, a user or database with a space or other unusual character does not match. */
  constructor(setting: string, { plainNames = false } = {}) {
    checkSeparators(setting);
    let source = "";
    let closing = "";
    for (const [text, padding, letter] of setting.trimEnd().matchAll(/%(-?\d*)(.?)|[^%]+/gs)) {
      const [field, pattern] = ESCAPES[letter ?? ""] ?? [];
      if (letter === undefined || letter === "%") source += (letter ?? text).replace(/[^\w ]/g, "\\$&");
      else if (letter === "q") [source, closing] = [`${source}(?:`, `${closing})?`];
      else if (field) {
        const value = (plainNames && PLAIN_NAMES[letter]) || pattern;
        const group = this.#fields.includes(field) ? `(?:${value})` : `(?<${field}>${value})`;
        source += !padding ? group : padding.startsWith("-") ? `${group} *` : ` *${group}`;
        this.#fields.push(field);
      }
    }
    const has = (...fields: string[]): boolean => fields.some((field) => this.#fields.includes(field));
    if (!has("timestamp", "epoch") || !has("pid", "sessionId")) {
      throw new Error(`${JSON.stringify(setting)} must hold a time (%m, %t or %n) and a process (%p or %c).`);
    }
    this.#pattern = new RegExp(`^${source}${closing} *$`);
    this.#otherFields = this.#fields.filter((field) => !ORIGIN_FIELDS.has(field) && field !== "timestamp");
  }

  /** `text` is a line up to its severity. */
  match(text: string): PrefixValues | undefined {
    const values = this.#pattern.exec(text)?.groups;
    const timestamp = values?.timestamp ?? values?.epoch;
    const pid = values?.pid ?? splitSessionId(values?.sessionId ?? "")?.pid;
    if (!values || !timestamp || !pid) return undefined;

    const { hostAndPort = "" } = values;
    const portAt = hostAndPort.indexOf("(");
    const origin: Origin = {
      pid,
      sessionId: values.sessionId,
      user: known(values.user),
      database: known(values.database),
      host: known(values.host ?? (portAt < 0 ? hostAndPort : hostAndPort.slice(0, portAt))),
      port: portAt < 0 ? undefined : Number(hostAndPort.slice(portAt + 1, -1)),
      application: known(values.application),
      isBackground: "user" in values && !values.user,
    };
    let others: Record<string, string> | undefined;
    for (const field of this.#otherFields) {
      const value = values[field];
      if (value) others = Object.assign(others ?? {}, { [field]: value });
    }
    return { origin, timestamp, others };
  }
}

/** Names can hold any text, so two of them cannot be told apart unless something stands between them. */
function checkSeparators(setting: string): void {
  const letters = setting
    .replaceAll("%%", " ")
    .replace(/%-?\d*/g, "%")
    .replaceAll("%q", "");
  if (/%[udahrbiL]%[udahrbiL]/.test(letters) || /(%[udahrbiL]).*\1/s.test(letters)) {
    throw new Error(
      `${JSON.stringify(setting)} cannot be read, because it has a name twice or two with nothing between.`,
    );
  }
}

/** Only prefixes whose punctuation or labels say which name is which: "%u %d" could as well be "%d %u". */
const USUAL_SETTINGS = [
  // PostgreSQL's default, and Debian's.
  "%m [%p] ",
  "%m [%p] %q%u@%d ",
  "%t [%p-%l] %q%u@%d ",
  // RDS and Aurora.
  "%t:%r:%u@%d:[%p]:",
  "%m:%r:%u@%d:[%p]:%l:%e:%s:%v:%x:%c:%q%a:",
  "%m:%r:%u@%d:[%p]:%l:%e:%s:%v:%x:%c:%q%a",
  // Cloud SQL and AlloyDB.
  "%m [%p]: [%l-1] db=%d,user=%u ",
  // Azure.
  "%t-%c-",
  // What pgBadger and pganalyze advise.
  "%t [%p]: ",
  "%t [%p]: [%l-1] ",
  "%t [%p]: [%l-1] user=%u,db=%d ",
  "%t [%p]: [%l-1] user=%u,db=%d,app=%a,client=%h ",
  "%t [%p]: [%l-1] db=%d,user=%u,app=%a,client=%h ",
  "%t [%p]: user=%u,db=%d,app=%a,client=%h ",
  "%t [%p]: db=%d,user=%u,app=%a,client=%h ",
  "%m [%p] %q[user=%u,db=%d,app=%a] ",
].map((setting) => ({ strict: new LinePrefix(setting, { plainNames: true }), lenient: new LinePrefix(setting) }));

/** Reads the prefixes of one log: with the setting that the user gave, else with a usual one. */
export class PrefixReader {
  readonly #given: LinePrefix | undefined;
  /** Takes any name. It is set only by a line with a plain one, or "%a %u@%d" would be read as a user with a space. */
  #proven: LinePrefix | undefined;

  constructor(given: LinePrefix | undefined) {
    this.#given = given;
  }

  read(text: string): PrefixValues | undefined {
    const values = this.#given?.match(text) ?? this.#proven?.match(text);
    if (values) return values;
    for (const { strict, lenient } of USUAL_SETTINGS) {
      const values = strict.match(text);
      if (values?.origin.user) this.#proven = lenient;
      if (values) return values;
    }
    return undefined;
  }
}
