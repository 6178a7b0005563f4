import { HOUR, MINUTE, type Period } from "../view/range.ts";

const DATE = { year: "numeric", month: "short", day: "numeric" } as const;
export const CLOCK = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" } as const;

const whole = new Intl.NumberFormat();
const compact = new Intl.NumberFormat(undefined, { notation: "compact", maximumSignificantDigits: 3 });
const rounded = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 3 });
const percent = new Intl.NumberFormat(undefined, { style: "percent", maximumFractionDigits: 1 });
const dateFormats = new Map<string, Intl.DateTimeFormat>();

export const formatCount: (count: number) => string = whole.format;
export const formatCompact: (count: number) => string = compact.format;

/** Such as "1 row" or "2,048 bytes". */
export function formatAmount(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

export function formatDuration(ms: number): string {
  if (ms < 1) return `${rounded.format(ms * 1000)} µs`;
  if (ms < 1000) return `${rounded.format(ms)} ms`;
  if (ms < 2 * MINUTE) return `${rounded.format(ms / 1000)} s`;
  return ms < 2 * HOUR ? `${rounded.format(ms / MINUTE)} min` : `${rounded.format(ms / HOUR)} h`;
}

/** Formats are kept, because making one is slow and a chart formats hundreds of times. */
export function dateFormat(options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const key = JSON.stringify(options);
  const format = dateFormats.get(key) ?? new Intl.DateTimeFormat(undefined, options);
  dateFormats.set(key, format);
  return format;
}

export function formatTime(time: string | number, timeZone: string): string {
  return dateFormat({ ...DATE, ...CLOCK, second: "2-digit", timeZone }).format(new Date(time));
}

export function formatUtcDay(time: string | number): string {
  return dateFormat({ ...DATE, timeZone: "UTC" }).format(new Date(time));
}

export function formatPeriod({ from, to }: Period, timeZone: string): string {
  const second = to - from < 10 * MINUTE ? "2-digit" : undefined;
  return dateFormat({ ...DATE, ...CLOCK, second, timeZone }).formatRange(from, to);
}

/** How a total moved since the period before. A rise from almost nothing gets no percentage. */
export function formatChange(now: number, before: number): string {
  if (now === before) return "no change";
  if (before === 0) return "none before";
  const share = Math.abs(now - before) / before;
  const isReadable = share >= 0.001 && share < 9 && (now === 0 || now / before >= 0.001);
  return `${now > before ? "↑" : "↓"} ${isReadable ? `${percent.format(share)} ` : ""}from ${formatCompact(before)}`;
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
