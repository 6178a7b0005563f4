// A record's text is cut into four parts, by how often they change:
//   context    members that stay the same for a user at a repo    (a dictionary)
//   client     the client block                                   (a dictionary)
//   layout     the text that is left, with a hole for each cut    (a dictionary)
//   remainder  values that change with every record, unless a column gives them back exactly
// Only text is moved, so whatever came in comes back, to the digit. Holes are control characters,
// which JSON cannot hold. The codes and their renderings are part of the stored format.
import { floorTo, formatInstant, MINUTE, SECOND } from "../../model/time.ts";

export const SEPARATOR = "\x1f";
export const HOLES = { remainder: "\x01", context: "\x02", client: "\x03" } as const;

/** What an activity's columns hold. */
export interface Columns {
  time: bigint;
  activityId: string | null;
  statement: string | null;
  records: number | null;
  bytes: number | null;
  executionNanos: number | null;
}

const twoDigits = (value: number): string => (value < 10 ? `0${value}` : `${value}`);
// Neighbouring records share their minute, and writing a date is the slow part.
let lastMinute = { from: 0n, to: 0n, " ": "", T: "" };

function dateAndClock(time: bigint, between: " " | "T"): string {
  if (time < lastMinute.from || time >= lastMinute.to) {
    const from = floorTo(time, MINUTE);
    const text = formatInstant(from).slice(0, "2026-10-15T08:30:".length);
    lastMinute = { from, to: from + MINUTE, " ": text.replace("T", " "), T: text };
  }
  return lastMinute[between] + twoDigits(Math.floor(Number(time - lastMinute.from) / 1e9));
}

/** So many decimal places, without the zeros at their end. */
function fraction(value: number, digits: number): string {
  if (value === 0) return "";
  return value % 10 === 0 ? fraction(value / 10, digits - 1) : `.${String(value).padStart(digits, "0")}`;
}

const decimal = (nanos: number, unit: number, digits: number): string =>
  Math.floor(nanos / unit) + fraction(nanos % unit, digits);

/** As Go writes a duration from a microsecond to a minute. */
function goDuration(nanos: number): string {
  if (nanos < 1e6) return `${decimal(nanos, 1e3, 3)}µs`;
  return nanos < 1e9 ? `${decimal(nanos, 1e6, 6)}ms` : `${decimal(nanos, 1e9, 9)}s`;
}

type Render = (columns: Columns) => string | null;
const string = (render: Render) => ({ isString: true, render });
const number = (render: Render) => ({ isString: false, render });

/** Holes that are filled from the columns, with a string's value or a number's text. */
export const RENDERINGS = {
  "\x10": string(({ time }) => `${dateAndClock(time, " ")}${fraction(Number(time % SECOND), 9)} +0000 UTC`),
  "\x11": number(({ time }) => `${time}`),
  "\x12": string(({ time }) => `${dateAndClock(time, "T")}.000000Z`),
  "\x13": string(({ activityId }) => activityId),
  "\x14": string(({ statement }) => statement),
  "\x15": number(({ records }) => `${records}`),
  "\x16": number(({ bytes }) => `${bytes}`),
  "\x17": number(({ executionNanos }) => `${executionNanos}`),
  "\x18": string(({ executionNanos }) => goDuration(executionNanos ?? 0)),
  "\x19": string(({ executionNanos }) => `${decimal(executionNanos ?? 0, 1e6, 6)}ms`),
  "\x1a": string(() => "Ok"),
};

export type Rendering = keyof typeof RENDERINGS;

/**
 * Where a member goes. A list names the renderings to try on a value that the columns are read from.
 * Destinations describe an object's own members. Members that are not named go to the remainder.
 */
export type Destination = "layout" | "context" | "client" | "remainder" | "entries" | Rendering[] | Destinations;

export interface Member {
  key: string;
  place: Destination;
}

export interface Destinations {
  /** By the length of their keys, so that one is found without copying its key out of a record. */
  members: Member[][];
}

function places(byKey: Record<string, Destination>): Destinations {
  const members: Member[][] = [];
  for (const [key, place] of Object.entries(byKey))
    members[key.length] = [...(members[key.length] ?? []), { key, place }];
  return { members };
}

const all = (place: Destination, keys: string): Record<string, Destination> =>
  Object.fromEntries(keys.split(" ").map((key) => [key, place]));

export const PLACES: Destinations = places({
  ...all(
    "context",
    "identity repo sidecar svc stream autoScalingGroupInstance connectionAuthorization kubernetes agent",
  ),
  ...all("layout", "activityTypes policyViolated blockedQuery"),
  ...all(["\x13"], "activityId activityID"),
  activityTime: ["\x10"],
  activityTimeNanos: ["\x11"],
  time: ["\x12"],
  client: "client",
  // It goes to the remainder, as its reasons quote numbers, and yet dictionary entries are read from it.
  policyViolations: "entries",
  cyralContext: places(all("context", "user userGroup serviceName")),
  request: places({
    ...all("layout", "statementType preparedStatementType cursorStatementType baseStatementType storedProcedureName"),
    ...all("layout", "isSensitive datasetsAccessed fieldsAccessed informationSchemaAccessed error"),
    ...all("context", "searchPath sessionParameters database schema defaultSchema"),
    statement: ["\x14"],
  }),
  response: places({
    ...all(["\x15"], "records rowsAffected"),
    ...all(["\x16"], "bytes bytesAffected"),
    executionTimeNanos: ["\x17"],
    executionTime: ["\x18", "\x19"],
    message: ["\x1a"],
    isError: "layout",
  }),
});
