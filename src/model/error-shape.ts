// A server does not escape the values that it quotes in a message, so a quote inside one looks like its end.

/** Well-known messages whose values have no quotes, or may hold them. The words around such a value delimit it. */
const DELIMITED_VALUES: [pattern: RegExp, replacement: string][] = [
  // PostgreSQL: Key (email)=(a@b.c) already exists.
  [/\)=\(.*?(?:\)(?= already exists| is not present| is still ref| conflicts with| is dupl)|\)?(?=\.?$))/gs, ")=(?)"],
  // PostgreSQL: Failing row contains (1, Ann). SQL Server: The duplicate key value is (Ann).
  [/(failing row contains \(|duplicate key value is \().*/is, "$1?)"],
  // PostgreSQL: invalid input syntax for type integer: "a "b"", and the statement or data under a message.
  [/(invalid input (?:syntax|value) for [^:\n]{1,200}: )".*/s, "$1?"],
  [/(\n(?:LINE \S{1,9}|QUERY|STATEMENT): |JSON data, line \S{1,9}: ).*/s, "$1?"],
  // MongoDB: dup key: { email: "a@b.c" }, and any other document.
  [/\{ ?["$\w.]*:.*/s, "{ ? }"],
  // MySQL: Duplicate entry 'O'Neil' for key 'name', and the rest of the statement after a syntax error.
  [/Duplicate entry '.*?(?:'(?= for key )|$)/gs, "Duplicate entry ?"],
  [/to use near '.*?(?:'(?= at line \d+$)|$)/s, "to use near ?"],
  // Oracle: ORA-03301: (ORA-00001 details) row with column values (NAME:'Ann') already exists
  [/(row with column values \().*?(?:\)(?= already exists)|$)/s, "$1?)"],
];

/** A quote opens only at the start of a word and closes only at the end of one, which leaves "doesn't" alone. */
const quoted = (opener: string, closer = opener): string =>
  String.raw`(?<![\p{L}\d?])[NE]?${opener}[^]*?(?:${closer}(?![\p{L}\d${closer}])|$)`;

const ERROR_CODE = String.raw`\b(?:[A-Z]{3}-\d{4,5}|E\d{5}|SQLSTATE[ :=[]{1,2}[\dA-Z]{5})\b`;
const QUOTED = [quoted("'"), quoted('"'), quoted("`"), quoted("“", "”"), quoted("«", "»"), quoted("»", "«")];
const EMAIL = String.raw`(?<![\p{L}\w.+-])[\p{L}\w.+-]+@[\w-]+\.[\w.-]*\w`;
const UUID = String.raw`\b[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-[\da-fA-F]{12}\b`;
const IPV6 = String.raw`(?<=\[)[\da-fA-F]{0,4}(?::[\da-fA-F]{0,4}){2,7}(?=\])`;
const HEXADECIMAL = String.raw`\b(?:0x[\da-fA-F]+|(?=[a-fA-F]{0,15}\d)[\da-fA-F]{12,})\b`;
const NUMBER = String.raw`(?<![\p{L}\d_$?])(?:(?<![)-])-)?\d+(?:[-.:/T]\d+)*(?:[eE][+-]?\d+|Z\b)?`;
const VALUE = new RegExp(`(${ERROR_CODE})|${[...QUOTED, EMAIL, UUID, IPV6, HEXADECIMAL, NUMBER].join("|")}`, "gu");

/** An error message with its quoted values and numbers replaced by ?. Codes such as ORA-00942 stay. */
export function errorShapeOf(message: string): string {
  let shape = message;
  for (const [pattern, replacement] of DELIMITED_VALUES) shape = shape.replace(pattern, replacement);
  return shape.replace(VALUE, (_, code: string | undefined) => code ?? "?");
}
