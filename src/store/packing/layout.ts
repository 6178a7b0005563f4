// A record's text is cut into parts, by how often they change:
//   context    members that stay the same for a user at a repo    (a dictionary)
//   client     the client block                                   (a dictionary)
//   layout     the text that is left, with a hole for each cut    (a dictionary)
//   remainder  values that change with every record, unless a column gives them back exactly
// Only text is moved, so whatever came in comes back, to the digit. Holes are control characters,
// which JSON cannot hold.
//
// This file is the stored format: a code and its rendering never change. So it uses no rule from elsewhere.
import { floorTo, MILLISECOND, MINUTE, SECOND } from "../../model/time.ts";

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
    const text = new Date(Number(from / MILLISECOND)).toISOString().slice(0, "2026-10-15T08:30:".length);
    lastMinute = { from, to: from + MINUTE, " ": text.replace("T", " "), T: text };
  }
  return lastMinute[between] + twoDigits(Math.floor(Number(time - lastMinute.from) / 1e9));
}

/** So many decimal places, without the zeros at their end. */
function fraction(value: number, digits: number): string {
  if (value === 0) return "";
  return value % 10 === 0 ? fraction(value / 10, digits - 1) : `.${String(value).padStart(digits, "0")}`;
}

const digitsOfSecond = (time: bigint, digits: number): string =>
  String(Number(time % SECOND))
    .padStart(9, "0")
    .slice(0, digits);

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
  "\x1a": string(({ time }) => `${dateAndClock(time, "T")}${fraction(Number(time % SECOND), 9)}Z`),
  "\x1b": string(({ time }) => `${dateAndClock(time, "T")}.${digitsOfSecond(time, 3)}Z`),
  "\x1c": number(({ time }) => `${time / SECOND}.${digitsOfSecond(time, 6)}`),
};

export type Rendering = keyof typeof RENDERINGS;
