import { ApiError, badInput } from "../model/errors.ts";

const BYTES: Record<string, number> = { "": 1, b: 1, kb: 2 ** 10, mb: 2 ** 20, gb: 2 ** 30 };
const MILLISECONDS: Record<string, number> = { "": 1, ms: 1, s: 1000, m: 60_000 };
// The most that timers and PostgreSQL's statement_timeout can hold.
const LARGEST = 2 ** 31 - 1;

function parseQuantity(text: string, units: Record<string, number>, allowed: string): number {
  const [, digits, unit = ""] = /^(\d+) ?([a-z]{0,2})$/.exec(text.trim().toLowerCase()) ?? [];
  const value = Number(digits) * (units[unit] ?? Number.NaN);
  if (value >= 1 && value <= LARGEST) return value;
  throw badInput("The value", text, allowed);
}

export function parseCount(text: string): number {
  return parseQuantity(text, { "": 1 }, `a whole number from 1 to ${LARGEST}`);
}

export function parseBytes(text: string): number {
  return parseQuantity(text, BYTES, "a size below 2GB, such as 4096, 512KB or 64MB");
}

export function parseMilliseconds(text: string): number {
  return parseQuantity(text, MILLISECONDS, "a length of time, such as 500ms, 30s or 2m");
}

export function parseOrigins(text: string): string[] {
  return (text.match(/[^\s,]+/g) ?? []).map((origin) => {
    const url = URL.parse(origin);
    if (url && url.href === `${url.origin}/` && !url.host.includes("*")) return url.origin;
    throw badInput("The origin", origin, "a scheme, a host and no path, such as https://tools.example.com");
  });
}

export function parseSecret(text: string): string {
  if (/^[!-~]{16,}$/.test(text)) return text;
  throw new ApiError(
    "BAD_USER_INPUT",
    "AUDITGRAPH_TOKEN must be at least 16 ASCII characters with no spaces. `openssl rand -hex 32` makes one.",
  );
}
