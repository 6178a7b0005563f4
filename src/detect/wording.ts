const LONGEST_NAME = 80;
const NAMES_LISTED = 3;

const numbers = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const lists = new Intl.ListFormat("en-GB");

export const number = (value: number): string => numbers.format(value);

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${number(count)} ${count === 1 ? one : many}`;

export const joined = (parts: string[]): string => lists.format(parts);

/** A name from the logs can have any length, and any character. */
export function named(name: string): string {
  const characters = [...name.slice(0, 2 * LONGEST_NAME + 2).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, "\uFFFD")];
  return characters.length > LONGEST_NAME ? `${characters.slice(0, LONGEST_NAME).join("")}…` : characters.join("");
}

/** Such as "CCN, DOB, SSN and 2 more". */
export function listed(names: string[]): string {
  const shown = names.slice(0, NAMES_LISTED).map(named);
  return joined(names.length > shown.length ? [...shown, `${number(names.length - shown.length)} more`] : shown);
}

/** What a signal says in place of what is usual, when that is not known. */
export const NO_PAST = "there is too little history to say what is usual";

/** Hours of the day, in order, as in "02:00-05:00 and 23:00-24:00". */
export function hourRuns(hours: number[]): string {
  const clock = (hour: number): string => `${`${hour}`.padStart(2, "0")}:00`;
  const ends = hours.filter((hour) => !hours.includes(hour + 1));
  const starts = hours.filter((hour) => !hours.includes(hour - 1));
  return joined(starts.map((start, index) => `${clock(start)}-${clock((ends[index] ?? start) + 1)}`));
}
