import { formatInstant, HOUR } from "../model/time.ts";

/** The ends of an ActivityFilter. */
export interface Range {
  from: string;
  to: string;
}

/** From one hour since 1970 up to another. */
export const hourRange = (from: number, to: number): Range => ({
  from: formatInstant(BigInt(from) * HOUR),
  to: formatInstant(BigInt(to) * HOUR),
});

/** Whole UTC days, the last one included. */
export const dayRange = (first: number, last = first): Range => hourRange(first * 24, (last + 1) * 24);
