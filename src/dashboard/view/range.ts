import type { Span } from "../api/store-facts.ts";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Epoch milliseconds; `to` is exclusive. */
export interface Period {
  from: number;
  to: number;
}

/** "all", a length that ends now such as "90d", or a period. A missing end is that of the logs. */
export type Range = string | Partial<Period>;

const UNITS: Record<string, number> = { m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY };

/** The milliseconds in a length such as "90d", or undefined for any other text. */
export function parseLength(text: string): number | undefined {
  const [, count, unit = ""] = /^([1-9]\d{0,3})([mhdw])$/.exec(text) ?? [];
  const unitLength = UNITS[unit];
  return unitLength && Number(count) * unitLength;
}

export function resolveRange(range: Range, { firstSeen, lastSeen }: Span, now: number): Period {
  const length = typeof range === "string" && parseLength(range);
  if (length) return { from: now - length, to: now };
  const { from, to }: Partial<Period> = typeof range === "string" ? {} : range;
  // A lone end that lies outside the logs still makes a period that runs forwards.
  return {
    from: from ?? (to !== undefined && to <= firstSeen ? to - DAY : firstSeen),
    to: to ?? (from !== undefined && from > lastSeen ? from + DAY : lastSeen + 1),
  };
}

/** The newest week of the logs, however old they are. */
export function defaultRange({ firstSeen, lastSeen, newest }: Span, now: number): Range {
  if (lastSeen - firstSeen < 7 * DAY) return "all";
  if (newest < now && now - newest < DAY) return "7d";
  const to = (Math.floor(newest / HOUR) + 1) * HOUR;
  return { from: to - 7 * DAY, to };
}

export function isoPeriod({ from, to }: Period): { from: string; to: string } {
  return { from: new Date(from).toISOString(), to: new Date(to).toISOString() };
}
