// biome-ignore lint/suspicious/noTemplateCurlyInString: this is the sidecar's marker, not a template
export const REDACTION_MARKER = "${cyral-redact}";

/** A statement is its fingerprint with each `?` replaced by the next literal. A `?` of its own is a literal too. */
export interface SplitStatement {
  fingerprint: string;
  literals: string[];
}

const WORD = String.raw`[\w$\u0080-\uffff]`;
const NUMBER = String.raw`(?<!${WORD})(?:0[xX][\da-fA-F]+|\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)(?!${WORD})`;
const DOUBLE_QUOTED = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"`;
const COMMON = String.raw`${NUMBER}|\$\{cyral-redact\}|\?`;

// MySQL and E'…' strings escape a quote by a backslash, while in standard SQL '\' is a whole string.
// A backslash therefore escapes a quote unless that quote looks like the end of the value.
const SINGLE_QUOTED = String.raw`(?:(?<!${WORD})[EeNnXxBb])?'[^'\\]*(?:(?:''|\\[^']|\\'(?![\s,);]|$)|\\)[^'\\]*)*(?:'|$)`;
const DOLLAR_QUOTED = String.raw`(?<!${WORD})\$(?<tag>[A-Za-z_]\w{0,62}|)\$[^]*?(?:\$\k<tag>\$|$)`;

// The first group takes what only looks as if it held literals: quoted names, comments and keys.
const SQL_TOKEN = new RegExp(
  String.raw`("[^"]*"|\`[^\`]*\`|--.*|\/\*[^]*?(?:\*\/|$))|${SINGLE_QUOTED}|${DOLLAR_QUOTED}|${COMMON}`,
  "g",
);
// In a MongoDB command the first member names the collection, which is no value.
const DOCUMENT_TOKEN = new RegExp(
  String.raw`(^\s*\{\s*${DOUBLE_QUOTED}\s*:\s*${DOUBLE_QUOTED}|${DOUBLE_QUOTED}(?=\s*:))|${DOUBLE_QUOTED}|${SINGLE_QUOTED}|${COMMON}`,
  "g",
);

export function splitStatement(statement: string): SplitStatement {
  const token = /^\s*\{\s*"/.test(statement) ? DOCUMENT_TOKEN : SQL_TOKEN;
  const literals: string[] = [];
  let fingerprint = "";
  let copied = 0;
  token.lastIndex = 0;
  for (let match = token.exec(statement); match; match = token.exec(statement)) {
    if (match[1] !== undefined) {
      for (const character of match[1]) if (character === "?") literals.push("?");
      continue;
    }
    fingerprint += `${statement.slice(copied, match.index)}?`;
    literals.push(match[0]);
    copied = token.lastIndex;
  }
  return { fingerprint: fingerprint + statement.slice(copied), literals };
}

export function joinStatement({ fingerprint, literals }: SplitStatement): string {
  let next = 0;
  return fingerprint.replace(/\?/g, () => literals[next++] ?? "?");
}
