import type { StoreFacts } from "../api/store.ts";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Epoch milliseconds; `to` is exclusive. */
export interface Period {
  from: number;
  to: number;
}

export const PRESETS = { "1h": HOUR, "24h": DAY, "7d": 7 * DAY, "30d": 30 * DAY, all: null };
export type Preset = keyof typeof PRESETS;
export type Range = Preset | Period;

export function resolveRange(range: Range, store: StoreFacts): Period {
  if (typeof range !== "string") return range;
  const length = PRESETS[range];
  return length === null
    ? { from: store.firstSeen, to: store.lastSeen + 1 }
    : { from: store.now - length, to: store.now };
}

/** The newest week of the logs, however old they are. */
export function defaultRange({ now, firstSeen, lastSeen, newest }: StoreFacts): Range {
  if (lastSeen - firstSeen < 7 * DAY) return "all";
  if (newest < now && now - newest < DAY) return "7d";
  const to = (Math.floor(newest / HOUR) + 1) * HOUR;
  return { from: to - 7 * DAY, to };
}
