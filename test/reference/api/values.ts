// Readers of logged values. Whatever has an unexpected type reads as missing.

export type Json = Record<string, unknown>;

const isObject = (value: unknown): value is Json =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const isPresent = <T>(value: T | null | undefined): value is T => value !== null && value !== undefined;

export const block = (value: unknown): Json => (isObject(value) ? value : {});

export const blocks = (value: unknown): Json[] => (Array.isArray(value) ? value.filter(isObject) : []);

export const text = (value: unknown): string | null =>
  typeof value === "string" && value !== "" ? value.toWellFormed().replaceAll("\0", "\ufffd") : null;

export const texts = (value: unknown): string[] => [value].flat().map(text).filter(isPresent);

export function integer(value: unknown): bigint | null {
  const isNumeric = ["number", "bigint", "string"].includes(typeof value) && /^-?\d+$/.test(String(value));
  return isNumeric ? BigInt(String(value)) : null;
}

export function number(value: unknown): number | null {
  const whole = integer(value);
  return whole === null ? null : Number(whole);
}

export const unique = <T>(values: (T | null)[]): T[] => [...new Set(values.filter(isPresent))];
