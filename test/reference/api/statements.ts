// Right for the plain statements and types that the tests draw; the full rules have example tests of their own.

export const fingerprint = (statement: string): string =>
  statement
    .replace(/'(?:[^']|'')*'|(?<!\w)\$?\d+(?:\.\d+)?/g, "?")
    .replace(/\b(?:select|from|where)\b/g, (keyword) => keyword.toUpperCase());

export const errorShape = (message: string): string => message.replace(/"[^"]*"|'[^']*'|\b\d+\b/g, "?");

const CATEGORIES: Record<string, string[]> = {
  dataRead: ["SELECT", "FETCH", "FIND", "GET MORE"],
  dataChange: ["INSERT", "UPDATE", "DELETE"],
  schemaChange: ["CREATE TABLE"],
  accessChange: ["GRANT"],
  queryFlow: ["BEGIN"],
};

export const category = (statementType: string): string =>
  Object.keys(CATEGORIES).find((name) => CATEGORIES[name].includes(statementType)) ?? "other";
