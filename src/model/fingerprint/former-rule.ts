// The fingerprints of version 0.1.0, which filters that users saved still hold. This rule must never change.
// It replaced each literal by ? and kept all other text, in the same way for every dialect.

const WORD = String.raw`[\w$\u0080-\uffff]`;
const NUMBER = String.raw`(?<!${WORD})(?:0[xX][\da-fA-F]+|\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)(?!${WORD})`;
const DOUBLE_QUOTED = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"`;
const SINGLE_QUOTED = String.raw`(?:(?<!${WORD})[EeNnXxBb])?'[^'\\]*(?:(?:''|\\[^']|\\'(?![\s,);]|$)|\\)[^'\\]*)*(?:'|$)`;
const DOLLAR_QUOTED = String.raw`(?<!${WORD})\$(?<tag>[A-Za-z_]\w{0,62}|)\$[^]*?(?:\$\k<tag>\$|$)`;
const LITERAL = String.raw`${SINGLE_QUOTED}|${NUMBER}|\$\{cyral-redact\}`;

// The first group of each takes what stayed: quoted names, comments, keys and the collection of a command.
const SQL_TOKEN = new RegExp(
  String.raw`("[^"]*"|\`[^\`]*\`|--.*|\/\*[^]*?(?:\*\/|$))|${DOLLAR_QUOTED}|${LITERAL}`,
  "g",
);
const JSON_TOKEN = new RegExp(
  String.raw`(^\s*\{\s*${DOUBLE_QUOTED}\s*:\s*${DOUBLE_QUOTED}|${DOUBLE_QUOTED}(?=\s*:))|${DOUBLE_QUOTED}|${LITERAL}`,
  "g",
);

const wasReadAsJson = (statement: string): boolean => /^\s*\{\s*"/.test(statement);

export function formerFingerprintOf(statement: string): string {
  return statement.replace(wasReadAsJson(statement) ? JSON_TOKEN : SQL_TOKEN, (_, kept?: string) => kept ?? "?");
}

const LITERAL_PATTERN = String.raw`[enxb]?'(?:[^']|''|\\')*(?:'|$)|\d[\da-fx.]*(?:e[+-]\d+)?|\$\{cyral-redact\}|\?`;
const JSON_LITERAL_PATTERN = String.raw`(?:${LITERAL_PATTERN}|"(?:[^"\\]|\\.)*")`;
const SQL_LITERAL_PATTERN = String.raw`(?:${LITERAL_PATTERN}|\$\w*\$.*)`;

// PostgreSQL refuses a pattern that is too complex, so a long fingerprint is compared by its start.
const LONGEST_COMPARED = 1000;
const MOST_COMPARED_LITERALS = 30;

/** A PostgreSQL regular expression for the statements that had this fingerprint. */
export function patternOfFormer(fingerprint: string): string {
  const pieces = [...fingerprint].slice(0, LONGEST_COMPARED).join("").split("?", MOST_COMPARED_LITERALS);
  const escaped = pieces.map((piece) => piece.replace(/[$()*+.[\\\]^{|}]/g, "\\$&"));
  const end = pieces.join("?") === fingerprint ? "$" : "";
  return `^${escaped.join(wasReadAsJson(fingerprint) ? JSON_LITERAL_PATTERN : SQL_LITERAL_PATTERN)}${end}`;
}
