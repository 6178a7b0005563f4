// A record's text is cut into four parts, by how often they change:
//   context    members that stay the same for a user at a repo    (a dictionary)
//   client     the client block                                   (a dictionary)
//   layout     the text that is left, with a hole for each cut    (a dictionary)
//   remainder  values that change with every record, unless a column gives them back exactly
// Only text is moved, so whatever came in comes back, to the digit. Holes are control characters,
// which JSON cannot hold. The codes and their renderings are part of the stored format.
import { DAY, SECOND } from "../../model/time.ts";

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
let lastDay = { from: 0n, to: 0n, date: "" };

function dateAndClock(time: bigint, between: string): string {
  if (time < lastDay.from || time >= lastDay.to) {
    const from = time - (time % DAY);
    lastDay = { from, to: from + DAY, date: new Date(Number(from / SECOND) * 1000).toISOString().slice(0, 10) };
  }
  const second = Math.floor(Number(time - lastDay.from) / 1e9);
  const clock = `${twoDigits(Math.floor(second / 3600))}:${twoDigits(Math.floor(second / 60) % 60)}:${twoDigits(second % 60)}`;
  return `${lastDay.date}${between}${clock}`;
}

function goFraction(time: bigint): string {
  let [nanos, digits] = [Number(time % SECOND), 9];
  if (nanos === 0) return "";
  for (; nanos % 10 === 0; digits--) nanos /= 10;
  return `.${String(nanos).padStart(digits, "0")}`;
}

const duration =
  (unit: string, nanos: number) =>
  ({ executionNanos }: Columns): string =>
    `"${(executionNanos ?? 0) / nanos}${unit}"`;

/** Holes that a column fills, as JSON text. */
export const RENDERINGS = {
  "\x10": ({ time }) => `"${dateAndClock(time, " ")}${goFraction(time)} +0000 UTC"`,
  "\x11": ({ time }) => `${time}`,
  "\x12": ({ time }) => `"${dateAndClock(time, "T")}.000000Z"`,
  "\x13": ({ activityId }) => JSON.stringify(activityId),
  "\x14": ({ statement }) => JSON.stringify(statement),
  "\x15": ({ records }) => `${records}`,
  "\x16": ({ bytes }) => `${bytes}`,
  "\x17": ({ executionNanos }) => `${executionNanos}`,
  "\x18": duration("ms", 1e6),
  "\x19": duration("µs", 1e3),
  "\x1a": duration("s", 1e9),
} satisfies Record<string, (columns: Columns) => string>;

export type Rendering = keyof typeof RENDERINGS;

/**
 * Where a member goes. A list names the renderings to try on a value that the columns are read from.
 * A map describes an object's own members. Members that are not named go to the remainder.
 */
export type Place = "layout" | "context" | "client" | "remainder" | "entries" | Rendering[] | Places;
export type Places = Map<string, Place>;

const places = (members: Record<string, Place>): Places => new Map(Object.entries(members));
const all = (place: Place, keys: string): Record<string, Place> =>
  Object.fromEntries(keys.split(" ").map((key) => [key, place]));

export const PLACES: Places = places({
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
    executionTime: ["\x18", "\x19", "\x1a"],
    isError: "layout",
  }),
});
