// Lenient readers: a value of an unexpected type reads as missing, and never rejects its record.
import { ALL_TIME, parseDecimal, parseTimestamp } from "./time.ts";

export type JsonObject = Record<string, unknown>;

export function object(value: unknown): JsonObject | null {
  return typeof value === "object" && !Array.isArray(value) ? (value as JsonObject | null) : null;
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
export const flag = (value: unknown): boolean | null => (typeof value === "boolean" ? value : null);

export function textList(value: unknown): string[] | null {
  if (!Array.isArray(value)) return text(value) === null ? null : textList([value]);
  return value.map(text).filter((item) => item !== null);
}

export function objectList(value: unknown): JsonObject[] {
  return Array.isArray(value) ? value.map(object).filter((item) => item !== null) : [];
}

export function integer(value: unknown, limit = 2 ** 64): number | null {
  const number = typeof value === "string" && /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/.test(value) ? Number(value) : value;
  // Adding zero turns -0 into 0.
  return typeof number === "number" && Number.isInteger(number) && Math.abs(number) <= limit ? number + 0 : null;
}

const plausible = (time: bigint | null): bigint | null =>
  time !== null && time >= ALL_TIME.from && time < ALL_TIME.to ? time : null;

export function timestamp(value: unknown): bigint | null {
  return typeof value === "string" ? plausible(parseTimestamp(value)) : null;
}

export function epochNanos(value: unknown): bigint | null {
  return typeof value === "string" || typeof value === "number" ? plausible(parseDecimal(String(value))) : null;
}

/** By code point, as PostgreSQL's "C" collation orders. JavaScript's own order differs past U+FFFF. */
export const compareText = (a: string, b: string): number => Buffer.compare(Buffer.from(a), Buffer.from(b));
