import type { Period } from "../view/range.ts";

const DATE = { year: "numeric", month: "short", day: "numeric" } as const;
const CLOCK = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" } as const;

const whole = new Intl.NumberFormat();
const compact = new Intl.NumberFormat(undefined, { notation: "compact", maximumSignificantDigits: 3 });
const rounded = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 3 });
const percent = new Intl.NumberFormat(undefined, { style: "percent", maximumFractionDigits: 1 });
const toTheMinute = new Intl.DateTimeFormat(undefined, { ...DATE, ...CLOCK });
const toTheSecond = new Intl.DateTimeFormat(undefined, { ...DATE, ...CLOCK, second: "2-digit" });

export const formatCount: (count: number) => string = whole.format;
export const formatCompact: (count: number) => string = compact.format;
export const formatPercent: (share: number) => string = percent.format;

export function formatDuration(ms: number): string {
  if (ms < 1) return `${rounded.format(ms * 1000)} µs`;
  return ms < 1000 ? `${rounded.format(ms)} ms` : `${rounded.format(ms / 1000)} s`;
}

export function formatTime(time: string): string {
  return toTheSecond.format(new Date(time));
}

export function formatPeriod({ from, to }: Period): string {
  return (to - from < 600_000 ? toTheSecond : toTheMinute).formatRange(from, to);
}

/** Indents JSON without parsing it, since parsing would round the integers past 2^53 that logs hold. */
export function indentJson(json: string): string {
  let depth = 0;
  const newLine = (): string => `\n${"  ".repeat(depth)}`;
  return json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|\s+/g, (token) => {
    if (token === ":") return ": ";
    if (token === ",") return `,${newLine()}`;
    if (token === "{" || token === "[") {
      depth += 1;
      return token + newLine();
    }
    if (token === "}" || token === "]") {
      depth -= 1;
      return newLine() + token;
    }
    return token.trim();
  });
}
