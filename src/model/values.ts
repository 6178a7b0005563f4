// Lenient readers. A number, flag, block or list in quotes is that value. Any other unexpected type reads as missing.
import { ALL_TIME, parseDecimal, parseTimestamp } from "./time.ts";

export type JsonObject = Record<string, unknown>;

export function object(value: unknown): JsonObject | null {
  return typeof value === "object" && !Array.isArray(value) ? (value as JsonObject | null) : null;
}

const INSTANT_IN_NANOS = /(["._](?:activity|connection)TimeNanos"\s*:\s*)(\d[\d.eE+-]*)/gi;

/** Parses JSON. Instants in nanoseconds become strings of digits, because a double would round them. */
export const parseJson = (json: string): unknown => JSON.parse(json.replace(INSTANT_IN_NANOS, '$1"$2"'));

/** The object or list that a string holds as JSON. Any other value is given back as it is. */
export function unquoted(value: unknown): unknown {
  if (typeof value !== "string" || !/^\s*(?:[[{]|null$)/.test(value)) return value;
  try {
    return parseJson(value);
  } catch {
    return value;
  }
}

/** Replaces what PostgreSQL's text cannot hold. */
export function storable(value: string): string {
  return (value.includes("\0") ? value.replaceAll("\0", "\uFFFD") : value).toWellFormed();
}

export function text(value: unknown): string | null {
  return typeof value === "string" && value !== "" ? storable(value) : null;
}

export const lowerText = (value: unknown): string | null => text(value)?.toLowerCase() ?? null;
export const upperText = (value: unknown): string | null => text(value)?.toUpperCase() ?? null;

export function flag(value: unknown): boolean | null {
  if (typeof value !== "string") return typeof value === "boolean" ? value : null;
  return /^(?:true|false)$/i.test(value) ? value.length === "true".length : null;
}

export function textList(value: unknown): string[] | null {
  const list = unquoted(value);
  if (!Array.isArray(list)) return list === null || text(value) === null ? null : textList([value]);
  return list.map(text).filter((item) => item !== null);
}

export function objectList(value: unknown): JsonObject[] {
  const list = unquoted(value);
  return Array.isArray(list) ? list.map((item) => object(unquoted(item))).filter((item) => item !== null) : [];
}

/** MongoDB's exports put a number's digits under the name of its type. */
function withoutNumberType(value: unknown): unknown {
  const typed = object(value);
  return typed ? (typed.$numberLong ?? typed.$numberInt ?? typed.$numberDouble) : value;
}

export function integer(given: unknown, limit = 2 ** 64): number | null {
  const value = withoutNumberType(given);
  const number = typeof value === "string" && /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/.test(value) ? Number(value) : value;
  // Adding zero turns -0 into 0.
  return typeof number === "number" && Number.isInteger(number) && Math.abs(number) <= limit ? number + 0 : null;
}

const plausible = (time: bigint | null): bigint | null =>
  time !== null && time >= ALL_TIME.from && time < ALL_TIME.to ? time : null;

export function timestamp(value: unknown): bigint | null {
  return typeof value === "string" ? plausible(parseTimestamp(value)) : null;
}

export function epochNanos(given: unknown): bigint | null {
  const value = withoutNumberType(given);
  return typeof value === "string" || typeof value === "number" ? plausible(parseDecimal(String(value))) : null;
}

/** By code point, as PostgreSQL's "C" collation orders. JavaScript's own order differs past U+FFFF. */
export const compareText = (a: string, b: string): number => Buffer.compare(Buffer.from(a), Buffer.from(b));
