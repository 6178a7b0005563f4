// A record's text is cut into parts, by how often they change:
//   context    members that stay the same for a user at a repo    (a dictionary)
//   client     the client block                                   (a dictionary)
//   layout     the text that is left, with a hole for each cut    (a dictionary)
//   remainder  values that change with every record, unless a column gives them back exactly
// Only text is moved, so whatever came in comes back, to the digit. Holes are control characters,
// which JSON cannot hold.
//
// This file is the stored format: a code and its rendering never change. So it uses no rule from elsewhere.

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

/** An instant in the pieces that its renderings are made of. */
interface TimeText {
  time: bigint;
  /** Epoch nanoseconds. */
  digits: string;
  seconds: string;
  /** The nine digits after the second. */
  nanos: string;
  date: string;
  clock: string;
}

// A record has its time in several forms, and neighbouring records share their day. Writing those is the slow part.
let last: TimeText | undefined;
let lastDay = { day: -1, date: "" };

const TWO_DIGITS = Array.from({ length: 60 }, (_, value) => String(value).padStart(2, "0"));

function textOf(time: bigint): TimeText {
  if (last?.time === time) return last;
  const digits = `${time}`;
  const padded = digits.padStart(10, "0");
  const seconds = padded.slice(0, -9);
  const day = Math.floor(Number(seconds) / 86_400);
  if (day !== lastDay.day) lastDay = { day, date: new Date(day * 86_400_000).toISOString().slice(0, 10) };
  const ofDay = Number(seconds) % 86_400;
  const clock = `${TWO_DIGITS[Math.floor(ofDay / 3600)]}:${TWO_DIGITS[Math.floor(ofDay / 60) % 60]}:${TWO_DIGITS[ofDay % 60]}`;
  last = { time, digits, seconds, nanos: padded.slice(-9), date: lastDay.date, clock };
  return last;
}

/** The digits after a decimal point, without the zeros at their end. */
function fraction(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return end > 0 ? `.${digits.slice(0, end)}` : "";
}

const decimal = (nanos: number, unit: number, digits: number): string =>
  Math.floor(nanos / unit) + fraction(String(nanos % unit).padStart(digits, "0"));

/** As Go writes a duration from a microsecond to a minute. */
function goDuration(nanos: number): string {
  if (nanos < 1e6) return `${decimal(nanos, 1e3, 3)}µs`;
  return nanos < 1e9 ? `${decimal(nanos, 1e6, 6)}ms` : `${decimal(nanos, 1e9, 9)}s`;
}

type Render = (columns: Columns) => string | null;
const string = (render: Render) => ({ isString: true, render });
const number = (render: Render) => ({ isString: false, render });

function ofTime(render: (time: TimeText) => string): Render {
  return ({ time }) => render(textOf(time));
}

/** Holes that are filled from the columns, with a string's value or a number's text. */
export const RENDERINGS = {
  "\x10": string(ofTime(({ date, clock, nanos }) => `${date} ${clock}${fraction(nanos)} +0000 UTC`)),
  "\x11": number(ofTime(({ digits }) => digits)),
  "\x12": string(ofTime(({ date, clock }) => `${date}T${clock}.000000Z`)),
  "\x13": string(({ activityId }) => activityId),
  "\x14": string(({ statement }) => statement),
  "\x15": number(({ records }) => `${records}`),
  "\x16": number(({ bytes }) => `${bytes}`),
  "\x17": number(({ executionNanos }) => `${executionNanos}`),
  "\x18": string(({ executionNanos }) => goDuration(executionNanos ?? 0)),
  "\x19": string(({ executionNanos }) => `${decimal(executionNanos ?? 0, 1e6, 6)}ms`),
  "\x1a": string(ofTime(({ date, clock, nanos }) => `${date}T${clock}${fraction(nanos)}Z`)),
  "\x1b": string(ofTime(({ date, clock, nanos }) => `${date}T${clock}.${nanos.slice(0, 3)}Z`)),
  "\x1c": number(ofTime(({ seconds, nanos }) => `${seconds}.${nanos.slice(0, 6)}`)),
};

export type Rendering = keyof typeof RENDERINGS;
