import type { Random } from "./random.ts";

export const DAY_MS = 86_400_000;
const BUSIEST_HOUR_UTC = 14;
/** How far the busiest and the quietest hour are from the mean, as a share of it. */
const SWING = 0.6;

/** One instant, in each form that a record gives it. */
export interface Stamp {
  ms: number;
  /** RFC 3339 in whole seconds, as a container runtime adds it. */
  coarse: string;
  /** As Go prints a time. */
  go: string;
  nanos: string;
}

const angle = (ms: number): number => 2 * Math.PI * (ms / DAY_MS - BUSIEST_HOUR_UTC / 24);

/** The traffic at this time of day, as a multiple of the day's mean. */
export const busyness = (ms: number): number => 1 + SWING * Math.cos(angle(ms));

/** The integral of `busyness`. Records that are spread evenly on this scale follow the day's rhythm in real time. */
const evenTime = (ms: number): number => ms + ((SWING * DAY_MS) / (2 * Math.PI)) * Math.sin(angle(ms));

/** Exactly `count` random instants from `startMs` to before `endMs`, in order, and more of them by day. */
export function* arrivals(random: Random, count: number, startMs: number, endMs: number): Generator<Stamp> {
  const last = evenTime(endMs);
  let even = evenTime(startMs);
  let ms = startMs;
  for (let left = count; left > 0; left--) {
    even += (last - even) * (1 - random.fraction() ** (1 / left)); // the least of `left` uniform draws
    // This inverts `evenTime`. Dividing by its greatest slope keeps each step short of the answer, so times only rise.
    for (let gap = even - evenTime(ms); gap > 0.01; gap = even - evenTime(ms)) ms += gap / (1 + SWING);
    yield stamp(random, Math.min(ms, endMs - 0.001));
  }
}

export function stamp(random: Random, exactMs: number): Stamp {
  const ms = Math.floor(exactMs);
  const iso = new Date(ms).toISOString();
  const belowMs = Math.floor((exactMs - ms) * 1e6) + random.below(200); // a double steps by about 250 ns here
  const digits = `${iso.slice(20, 23)}${String(Math.min(belowMs, 999_999)).padStart(6, "0")}`;
  const fraction = `.${digits}`.replace(/\.?0+$/, ""); // Go prints no trailing zeros
  return {
    ms,
    coarse: `${iso.slice(0, 19)}.000000Z`,
    go: `${iso.slice(0, 10)} ${iso.slice(11, 19)}${fraction} +0000 UTC`,
    nanos: `${Math.floor(ms / 1000)}${digits}`,
  };
}
