// PostgreSQL's own idea of letter case depends on the server's locale. So the SQL uses the "C" collation, in which
// only ASCII letters have a case, and the other letters of a search are handled here.

const isOneCharacter = (text: string): boolean => [...text].length === 1;
const isAscii = (text: string): boolean => text < "\x80";

/** The one character that stands for all cases of a letter. */
export function fold(character: string): string {
  const candidates = [character.toUpperCase().toLowerCase(), character.toLowerCase()];
  return candidates.find((folded) => isOneCharacter(folded) && isAscii(folded) === isAscii(character)) ?? character;
}

let lettersByFolded: Map<string, string[]> | undefined;

/** All cases of each letter outside ASCII that has several, by the folded one. */
function caseTable(): Map<string, string[]> {
  if (lettersByFolded) return lettersByFolded;
  lettersByFolded = new Map();
  for (let codePoint = 0x80; codePoint < 0x1f000; codePoint++) {
    const letter = String.fromCodePoint(codePoint);
    const folded = fold(letter);
    if (folded !== letter) lettersByFolded.set(folded, [...(lettersByFolded.get(folded) ?? [folded]), letter]);
  }
  return lettersByFolded;
}

/** The other cases of a letter outside ASCII. Any other character has none. */
export function otherCasesOf(letter: string): string[] {
  return isAscii(letter) ? [] : (caseTable().get(fold(letter)) ?? []).filter((other) => other !== letter);
}

/** The cases that a range of code points lacks of the letters outside ASCII that it has. */
function otherCases(first: number, last: number): string {
  if (last < 0x80 || first > 0x10ffff) return "";
  if (first === last) return otherCasesOf(String.fromCodePoint(first)).join("");
  const isInside = (letter: string): boolean => {
    const codePoint = letter.codePointAt(0) ?? 0;
    return codePoint >= first && codePoint <= last;
  };
  const reached = [...caseTable().values()].filter((cases) => cases.some(isInside));
  return reached
    .flat()
    .filter((letter) => !isInside(letter))
    .join("");
}

// The parts of a PostgreSQL regular expression, as far as they are needed to find its letters.
const CHARACTER = String.raw`\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8}|\\x[\da-fA-F]+|\\c.|\\.|.`;
const NAMED_CLASS = String.raw`\[[:.=][^\]\[]*\]`;
const BRACKETS = String.raw`\[\^?\]?(?:${NAMED_CLASS}|\\.|[^\]\\])*\]`;
const COMMENT = String.raw`\(\?#[^)]*\)`;
// This stays as it is, so that PostgreSQL refuses it.
const UNCLOSED_BRACKET = String.raw`\[.*`;
const PART = new RegExp(`${COMMENT}|(${BRACKETS})|${UNCLOSED_BRACKET}|(${CHARACTER})`, "gsu");
const BRACKET_MEMBER = new RegExp(`${NAMED_CLASS}|(${CHARACTER})(?:-(${CHARACTER}))?`, "gsu");

function codePointOf(character: string): number {
  if (/^\\[uUx]./.test(character)) return Number.parseInt(character.slice(2), 16);
  return character.replace(/^\\(?=.)/s, "").codePointAt(0) ?? 0;
}

function bracketsInAnyCase(brackets: string): string {
  const opening = brackets.startsWith("[^") ? "[^" : "[";
  const members = brackets
    .slice(opening.length, -1)
    .replace(BRACKET_MEMBER, (member, first?: string, last?: string) =>
      first ? member + otherCases(codePointOf(first), codePointOf(last ?? first)) : member,
    );
  return `${opening}${members}]`;
}

/** The pattern with each letter outside ASCII written in all its cases: `é+` becomes `[éÉ]+`. */
export function patternInAnyCase(pattern: string): string {
  // These prefixes say that the rest is plain text, and that letter case counts.
  const [, plainText] = /^(?:\*\*\*=|\(\?q\))(.*)$/s.exec(pattern) ?? [];
  if (plainText !== undefined) return patternInAnyCase(plainText.replace(/[!-/:-@[-^`{-~]/g, "\\$&"));
  if (/^\(\?[a-z]*c[a-z]*\)/.test(pattern)) return pattern;
  return pattern.replace(PART, (part, brackets?: string, character?: string) => {
    if (brackets) return bracketsInAnyCase(brackets);
    const others = character && otherCases(codePointOf(character), codePointOf(character));
    return others ? `[${part}${others}]` : part;
  });
}
