// Every escape is matched, so that the second half of `\\` never starts one.
const ESCAPE = /\\u(d[89ab]..)\\u(d[c-f]..)|\\u(....)|\\./gi;

/**
 * The content of a valid JSON string, quotes included, as UTF-8. Its bytes pass through as Latin-1, one character
 * each, so that a character cut between two pieces of a record is whole again once they are joined.
 */
export function unescapeString(literal: Buffer): Buffer {
  const text = literal.toString("latin1");
  const narrowed = /\\u(?!00[0-7])/.test(text) ? text.replace(ESCAPE, narrowEscape) : text;
  return Buffer.from(JSON.parse(narrowed), "latin1");
}

function narrowEscape(match: string, high?: string, _low?: string, single?: string): string {
  if (high === undefined && single === undefined) return match;
  const character: string = JSON.parse(`"${match}"`);
  if (character < "\x80") return match;
  // UTF-8 has no form for half a surrogate pair, but the JSON inside has: the same escape.
  return character.isWellFormed() ? Buffer.from(character).toString("latin1") : `\\${match}`;
}
