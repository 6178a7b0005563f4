// A server does not escape the values that it quotes in a message, so these patterns go by the words around them.

/** Values that a message gives without quotes, or that may hold quotes. The first group of each pattern stays. */
const KNOWN_VALUES: [pattern: RegExp, replacement: string][] = [
  // PostgreSQL: Key (email)=(a@b.c) already exists.
  [
    /(\)=\().*?(?:\)(?= already exists| is not present| is still ref| conflicts with| is duplicated)|\)?(?=\.?$))/gs,
    "$1?)",
  ],
  // PostgreSQL: Failing row contains (1, Ann). SQL Server: The duplicate key value is (Ann).
  [/((?:Failing row|failing row) contains \(|duplicate key value is \(|Row Values: ).*/s, "$1?)"],
  // MongoDB: dup key: { email: "a@b.c" }
  [/(dup key: ).*/s, "$1{ ? }"],
  // MySQL: Duplicate entry 'O'Neil' for key 'name', and the rest of the statement after a syntax error.
  [/(Duplicate entry )'.*?(?:'(?= for key )|$)/s, "$1?"],
  [/(to use near )'.*?(?:'(?= at line \d+$)|$)/s, "$1?"],
  // PostgreSQL quotes the statement under the message.
  [/(\n(?:LINE \S+|QUERY|STATEMENT): ).*/s, "$1?"],
];

const ERROR_CODE = String.raw`\b(?:[A-Z]{3}-\d{4,5}|E\d{5}|SQLSTATE[ :=[]{1,2}[\dA-Z]{5})\b`;
// A quote opens only at the start of a word and closes only at the end of one, which leaves "doesn't" alone.
const quoted = (opener: string, closer = opener): string =>
  String.raw`(?<![\p{L}\d])[NE]?${opener}[^]*?(?:${closer}(?![\p{L}\d${closer}])|$)`;
const QUOTED = [quoted("'"), quoted('"'), quoted("`"), quoted("“", "”"), quoted("«", "»"), quoted("»", "«")];
const EMAIL = String.raw`(?<![\w.+-])[\w.+-]+@[\w-]+\.[\w.-]*\w`;
const UUID = String.raw`\b[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-[\da-fA-F]{12}\b`;
const HEXADECIMAL = String.raw`\b(?:0x[\da-fA-F]+|(?=[a-fA-F]{0,15}\d)[\da-fA-F]{12,})\b`;
const NUMBER = String.raw`(?<![\p{L}\d_$])(?:(?<![?)-])-)?\d+(?:[-.:/T]\d+)*(?:[eE][+-]?\d+|Z\b)?`;
const VALUE = new RegExp(`(${ERROR_CODE})|${[...QUOTED, EMAIL, UUID, HEXADECIMAL, NUMBER].join("|")}`, "gu");

/** An error message with its quoted values and numbers replaced by ?. Codes such as ORA-00942 stay. */
export function errorShapeOf(message: string): string {
  let shape = message;
  for (const [pattern, replacement] of KNOWN_VALUES) shape = shape.replace(pattern, replacement);
  return shape.replace(VALUE, (_, code: string | undefined) => code ?? "?");
}
