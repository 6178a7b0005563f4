import { parseLength, type Range } from "./range.ts";
import { isTimeZone, LOCAL_ZONE } from "./time-zone.ts";
import { type ActivityFilter, subjectOf, type ValueLists, type View } from "./view.ts";
import {
  CLOCK_DIMENSIONS,
  DIMENSIONS,
  FOLDERS,
  isSubjectDimension,
  KINDS,
  keysOf,
  MEASURES,
  ORDERS,
  SUBJECT_DIMENSIONS,
} from "./vocabulary.ts";

const EXCLUDED_PREFIX = "not.";

/** Hands out the parameters of an address, and keeps a sentence about each one that could not be used. */
class ParameterReader {
  readonly #unread: URLSearchParams;
  readonly #problems: string[] = [];

  constructor(search: string) {
    this.#unread = new URLSearchParams(search);
  }

  takeAll(name: string): string[] {
    const texts = this.#unread.getAll(name);
    this.#unread.delete(name);
    return [...new Set(texts)];
  }

  take(name: string): string | undefined {
    const [text, ...repeats] = this.takeAll(name);
    for (const repeat of repeats) this.ignore(name, repeat, "it can be given only once");
    return text || undefined;
  }

  takeParsed<Parsed>(name: string, parse: (text: string) => Parsed | undefined, expected: string): Parsed | undefined {
    const text = this.take(name);
    if (text === undefined) return undefined;
    return parse(text) ?? this.ignore(name, text, `it must be ${expected}`);
  }

  takeOneOf<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    return this.takeParsed(name, (text) => choices.find((choice) => choice === text), `one of ${choices.join(", ")}`);
  }

  ignore(name: string, text: string, reason: string): undefined {
    this.#problems.push(`The address has ${name}=${text}, which was ignored: ${reason}.`);
  }

  finish(): string[] {
    for (const [name, text] of this.#unread) this.ignore(name, text, "the dashboard has no such parameter");
    return this.#problems;
  }
}

/** The view that a query string names, and a sentence about each part of it that was ignored. */
export function parseAddress(search: string): { view: View; problems: string[] } {
  const reader = new ParameterReader(search);
  const view: View = {
    page: readPage(reader),
    range: readRange(reader),
    timeZone:
      reader.takeParsed("timeZone", (text) => (isTimeZone(text) ? text : undefined), "a zone such as Europe/Paris") ??
      LOCAL_ZONE,
    included: readValues(reader, ""),
    excluded: readValues(reader, EXCLUDED_PREFIX),
    kinds: readKinds(reader),
    search: reader.take("search"),
    customFilter: reader.takeParsed("filter", parseFilter, "an ActivityFilter as JSON"),
    measure: reader.takeOneOf("measure", keysOf(MEASURES)),
    order: reader.takeOneOf("order", keysOf(ORDERS)),
    cursor: readCursor(reader),
    activity: reader.take("activity"),
    folder: reader.takeOneOf("folder", keysOf(FOLDERS)),
    finding: reader.take("finding"),
  };
  return { view, problems: reader.finish() };
}

function readPage(reader: ParameterReader): View["page"] {
  const page = reader.takeOneOf("page", ["overview", "findings", ...SUBJECT_DIMENSIONS]) ?? "overview";
  if (!isSubjectDimension(page)) return page;
  const name = reader.take("name");
  if (name) return { dimension: page, name };
  reader.ignore("page", page, "it needs a name");
  return "overview";
}

function readRange(reader: ParameterReader): Range | undefined {
  const named = reader.takeParsed(
    "range",
    (text) => (text === "all" || parseLength(text) ? text : undefined),
    "all, or a length such as 15m, 12h, 90d or 4w",
  );
  const [from, to] = ["from", "to"].map((name) =>
    reader.takeParsed(name, parseTime, "a time such as 2026-10-15T08:30:00Z"),
  );
  if (from === undefined && to === undefined) return named;
  if (from !== undefined && to !== undefined && from >= to) {
    reader.ignore("to", new Date(to).toISOString(), "it must come after from");
    return { from };
  }
  if (named) reader.ignore("range", named, "from and to take its place");
  return { from, to };
}

/** Date.parse alone would also make a time of "7", and read 30 February as a day in March. */
function parseTime(text: string): number | undefined {
  const [date] = /^\d{4}-\d\d-\d\d/.exec(text) ?? [];
  if (!date || !new Date(date).toJSON()?.startsWith(date)) return undefined;
  return Number.isNaN(Date.parse(text)) ? undefined : Date.parse(text);
}

function readValues(reader: ParameterReader, prefix: string): ValueLists {
  const lists: ValueLists = {};
  for (const dimension of keysOf(DIMENSIONS)) {
    // The API never has an empty string for a value, which leaves it free to mean "none".
    const values = reader.takeAll(prefix + dimension).map((text) => text || null);
    if (values.length > 0) lists[dimension] = values;
  }
  return lists;
}

function readKinds(reader: ParameterReader): View["kinds"] {
  const kinds = keysOf(KINDS);
  return reader
    .takeAll("only")
    .flatMap(
      (text) =>
        kinds.find((kind) => kind === text) ??
        reader.ignore("only", text, `it must be one of ${kinds.join(", ")}`) ??
        [],
    );
}

function parseFilter(text: string): ActivityFilter | undefined {
  try {
    const filter = JSON.parse(text);
    return text.trimStart().startsWith("{") ? filter : undefined;
  } catch {
    return undefined;
  }
}

function readCursor(reader: ParameterReader): View["cursor"] {
  const after = reader.take("after");
  const before = reader.take("before");
  if (after) return { after };
  return before ? { before } : undefined;
}

/** The query string that names a view. */
export function formatAddress(view: View): string {
  const { page, range, included, excluded } = view;
  const subject = subjectOf(view);
  const period = typeof range === "object" ? range : {};
  const iso = (time?: number) => (time === undefined ? undefined : new Date(time).toISOString());
  const valuePairs = (lists: ValueLists, prefix: string) =>
    keysOf(lists).flatMap((dimension) => (lists[dimension] ?? []).map((value) => [prefix + dimension, value ?? ""]));
  // A filter by weekday or hour always names its zone, so that the link means the same everywhere.
  const namesZone =
    view.timeZone !== LOCAL_ZONE || CLOCK_DIMENSIONS.some((dimension) => included[dimension] || excluded[dimension]);

  const pairs = [
    ["page", page === "findings" ? page : subject?.dimension],
    ["name", subject?.name],
    ["range", typeof range === "string" ? range : undefined],
    ["from", iso(period.from)],
    ["to", iso(period.to)],
    ...valuePairs(included, ""),
    ...valuePairs(excluded, EXCLUDED_PREFIX),
    ...view.kinds.map((kind) => ["only", kind]),
    ["search", view.search],
    ["filter", JSON.stringify(view.customFilter)],
    ["timeZone", namesZone ? view.timeZone : undefined],
    ["measure", view.measure],
    ["order", view.order],
    ...Object.entries(view.cursor ?? {}),
    ["activity", view.activity],
    ["folder", view.folder],
    ["finding", view.finding],
  ];
  return `?${new URLSearchParams(pairs.filter((pair): pair is string[] => pair[1] !== undefined))}`;
}
