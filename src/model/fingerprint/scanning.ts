// Each function takes the position where something starts, and gives the position after it.
// What a statement leaves open, because the log cut it short, ends with the statement.

/** `pattern` is sticky. Gives `start` if it does not match there. */
export function endOfMatch(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

export function endOfDelimited(closer: string, text: string, start: number): number {
  const found = text.indexOf(closer, start);
  return found < 0 ? text.length : found + closer.length;
}

const REST_OF_LINE = /[^\n\r]*/y;

export const endOfLine = (text: string, start: number): number => endOfMatch(REST_OF_LINE, text, start);

export function endOfComment(text: string, start: number, isNested: boolean): number {
  if (!isNested) return endOfDelimited("*/", text, start + 2);
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === "/" && text[at + 1] === "*") depth++;
    else if (character === "*" && text[at + 1] === "/") depth--;
    else continue;
    at++;
    if (depth === 0) return at + 1;
  }
  return text.length;
}

const AFTER_VALUE = /[\s,);]|$/y;

function looksLikeEndOfValue(text: string, position: number): boolean {
  AFTER_VALUE.lastIndex = position;
  return AFTER_VALUE.test(text);
}

/** Text in quotes, where a doubled `closer` stands for itself. Gives -1 if it is never closed. */
export function endOfQuoted(closer: string, text: string, start: number, backslashEscapes: boolean | "guess"): number {
  for (let at = start + 1; at < text.length; at++) {
    const character = text[at];
    if (character === closer) {
      if (text[at + 1] !== closer) return at + 1;
      at++;
    } else if (character === "\\" && backslashEscapes) {
      if (backslashEscapes === true || text[at + 1] !== closer || !looksLikeEndOfValue(text, at + 2)) at++;
    }
  }
  return -1;
}
