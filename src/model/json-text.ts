// Works on text that is known to be valid JSON, where parsing it would round its numbers.
import { reshape } from "./reshape.ts";
import { type JsonObject, object, parseJson } from "./values.ts";

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const STRING_OR_NUMBER = new RegExp(String.raw`${STRING}|-?\d[\d.eE+-]*`, "g");
const STRING_OR_SPACE = new RegExp(String.raw`(${STRING})|[ \t\r\n]+`, "g");

/** Parses a record into its ordinary shape, whatever a log store has done to its keys and blocks. */
export const parseRecord = (json: string): JsonObject => reshape(parseJson(json) as JsonObject);

export const compact = (json: string): string => json.replace(STRING_OR_SPACE, "$1");

/** Escapes any half of a surrogate pair, which UTF-8 cannot hold. */
export function encodable(json: string): string {
  return json.isWellFormed() ? json : json.replace(/\p{Surrogate}/gu, (half) => JSON.stringify(half).slice(1, -1));
}

function canonicalNumber(token: string): string {
  const [, sign, whole, fraction = "", exponent = 0] = /^(-?)(\d+)(?:\.(\d+))?(?:[eE](.+))?$/.exec(token) ?? [];
  const digits = `${whole}${fraction}`.replace(/^0+/, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return end ? `${sign}${digits.slice(0, end)}e${Number(exponent) - fraction.length + digits.length - end}` : "0";
}

function sortKeys(_key: string, value: unknown): unknown {
  const members = object(value);
  return members ? Object.fromEntries(Object.entries(members).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

/** The same text for equal JSON values, whatever their key order, escapes and spelling of numbers. */
export function canonical(json: string): string {
  const tagged = json.replace(STRING_OR_NUMBER, (token) =>
    token.startsWith('"') ? `"s${token.slice(1)}` : `"n${canonicalNumber(token)}"`,
  );
  return JSON.stringify(JSON.parse(tagged), sortKeys);
}
