// Finds the ends of values in UTF-8 that is known to be valid JSON. Decoding all of it would take longer than this.

export const [SPACE, QUOTE, COMMA, COLON, OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET] = [32, 34, 44, 58, 123, 125, 91];
const [BACKSLASH, CLOSE_BRACKET] = [92, 93];

/** Given in the place of an index where white space stands that a stored text must not have. */
export const HAS_SPACE = -1;

/** Whether any of a word's four bytes is a quote or a backslash. */
function hasQuoteOrBackslash(word: number): boolean {
  const quotes = word ^ 0x22222222;
  const backslashes = word ^ 0x5c5c5c5c;
  return (
    (((((quotes - 0x01010101) | 0) & ~quotes) | (((backslashes - 0x01010101) | 0) & ~backslashes)) & 0x80808080) !== 0
  );
}

/** The index after the string that opens at `start`. */
export function endOfString(view: DataView, start: number, limit: number): number {
  for (let at = start + 1; at < limit; ) {
    while (at + 4 < limit && !hasQuoteOrBackslash(view.getInt32(at, true))) at += 4;
    const byte = view.getUint8(at);
    if (byte === QUOTE) return at + 1;
    at += byte === BACKSLASH ? 2 : 1;
  }
  throw new Error("a string is not closed");
}

/** The index of the comma or brace that follows the member value at `start`. */
export function endOfValue(view: DataView, start: number, limit: number): number {
  for (let at = start, depth = 0; at < limit; at++) {
    const byte = view.getUint8(at);
    if (byte === QUOTE) at = endOfString(view, at, limit) - 1;
    else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) depth++;
    else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET ? depth-- === 0 : byte === COMMA && depth === 0) return at;
    else if (byte < SPACE) return HAS_SPACE;
  }
  return HAS_SPACE;
}

/** Whether the bytes from `start` on begin with a text of ASCII. */
export function hasAt(view: DataView, start: number, ascii: string): boolean {
  for (let index = 0; index < ascii.length; index++) {
    if (view.getUint8(start + index) !== ascii.charCodeAt(index)) return false;
  }
  return true;
}

/** Whether the bytes are ASCII without escapes, and so each is the character that it stands for. */
export function isLiteralAscii(view: DataView, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    const byte = view.getUint8(at);
    if (byte > 127 || byte === BACKSLASH) return false;
  }
  return true;
}
