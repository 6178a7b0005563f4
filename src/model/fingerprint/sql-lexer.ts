import type { Dialect } from "./dialects.ts";
import { addToHash, type Keyword, keywordAt } from "./keywords.ts";
import { REDACTION_MARKER } from "./redaction.ts";
import { endOfComment, endOfDelimited, endOfLine, endOfMatch, endOfQuoted } from "./scanning.ts";

/** A "value" is a literal or a placeholder. A "quoted" token is a name, or in MySQL perhaps a string. */
export type TokenKind = "word" | "quoted" | "value" | "symbol" | "end";

const codeOf = (character: string): number => character.charCodeAt(0);
const [CAPITAL_A, CAPITAL_Z, BLANK, DOLLAR, HASH] = [codeOf("A"), codeOf("Z"), codeOf(" "), codeOf("$"), codeOf("#")];
const [QUOTE, AMPERSAND, QUESTION_MARK, UNDERSCORE] = [codeOf("'"), codeOf("&"), codeOf("?"), codeOf("_")];

const OTHER = 0;
const SPACE = 1;
const DIGIT = 2;
const LETTER = 3;
const ASCII_CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (code <= BLANK) return SPACE;
  if (/\d/.test(character)) return DIGIT;
  return /\w/.test(character) ? LETTER : OTHER;
});

function classOf(code: number): number {
  return code < 128 ? (ASCII_CLASSES[code] ?? OTHER) : classOutsideAscii(code);
}

/** Past the end of the text, the code is NaN. */
function classOutsideAscii(code: number): number {
  if (Number.isNaN(code)) return OTHER;
  return /\s/.test(String.fromCharCode(code)) ? SPACE : LETTER;
}

const NUMBER = /0x[\da-f_]*|0b[01_]+|0o[0-7_]+|(?:\d[\d_]*(?:\.(?!\.)[\d_]*)?|\.\d+)(?:e[+-]?\d+|[fd](?!\w))?/iy;
const DOLLAR_TAG = /\$(?:[A-Za-z_\u00a1-\uffff][\w\u00a1-\uffff]{0,62})?\$/y;
const DOLLAR_NUMBER = /\$\d+(?:\.\d+)?/y;
// The fingerprints of version 0.1.0 have ?? for ?1, ?. for 1., .? for .5 and :? for :1.
const QUESTION_MARKS = /\?[?\d]*(?:\.(?![\w."`[*$]))?/y;
const COLON_PLACEHOLDER = /:(?:\w[\w$]*|\?|"\w+")/y;
const FORMAT_PLACEHOLDER = /%(?:\(\w+\))?[sd](?!\w)/y;
const NUMBERED_PARAMETER = /@p\d+(?!\w)/iy;
const EXECUTABLE_COMMENT = /\/\*M?!\d{0,6}/y;
const CHARACTER_SET = /_(?:binary|ascii|latin\d|utf(?:8|16|32)\w*|ucs2)\s*(?=['"?]|0x|x')/iy;
const LONG_OPERATOR = /<[=#-]>|->>?|#>>?|#-|!?~~?\*?|<<=?|>>=?|[<>!:+*/|&^-]=|<>|=>|\|\||&&|::|@[>@]|<@|\.\./y;
const URL_SCHEME = /file:\/?$/i;
const STAGE_IN_FROM = /\bFROM\s*@/i;
const CLOSING_BRACKETS: Record<string, string> = { "[": "]", "(": ")", "{": "}", "<": ">" };

/** Reads one token at a time, and passes over white space and comments. */
export class SqlLexer {
  kind: TokenKind = "end";
  start = 0;
  end = 0;
  /** Set if the token is a word that is a keyword. */
  keyword: Keyword | null = null;
  /** Whether the token is a word with a capital letter. */
  hasCapital = false;

  readonly source: string;
  readonly #dialect: Dialect;
  #isInExecutableComment = false;
  #readsStagedFile: boolean | undefined;

  constructor(source: string, dialect: Dialect) {
    this.source = source;
    this.#dialect = dialect;
  }

  get text(): string {
    return this.source.slice(this.start, this.end);
  }

  /** The first character of the next token. */
  peek(): string {
    return this.source.charAt(this.#skipBlanks(this.end));
  }

  /** `isAfterOperand` tells an operator from a placeholder that starts with the same character. */
  next(isAfterOperand: boolean): TokenKind {
    const start = this.#skipBlanks(this.end);
    this.start = start;
    this.keyword = null;
    if (start >= this.source.length) return this.#token("end", start);
    const type = classOf(this.source.charCodeAt(start));
    if (type === LETTER) return this.#word(start);
    if (type === DIGIT) return this.#number(start);
    return this.#punctuation(start, isAfterOperand);
  }

  #token(kind: TokenKind, end: number): TokenKind {
    this.kind = kind;
    this.end = end;
    return kind;
  }

  #skipBlanks(from: number): number {
    const { source } = this;
    let at = from;
    while (at < source.length) {
      const type = classOf(source.charCodeAt(at));
      const end = type === SPACE ? at + 1 : type === OTHER ? this.#endOfComment(at) : at;
      if (end === at) break;
      at = end;
    }
    return at;
  }

  #endOfComment(at: number): number {
    const { source } = this;
    const dialect = this.#dialect;
    switch (source[at]) {
      case "#":
        return dialect.hashComments ? endOfLine(source, at) : at;
      case "-":
        if (source[at + 1] !== "-" || (dialect.hashComments && source.charCodeAt(at + 2) > BLANK)) return at;
        return endOfLine(source, at);
      case "/":
        if (source[at + 1] === "/" && dialect.slashComments && !URL_SCHEME.test(source.slice(Math.max(0, at - 6), at)))
          return endOfLine(source, at);
        if (source[at + 1] !== "*") return at;
        if (dialect.executableComments && endOfMatch(EXECUTABLE_COMMENT, source, at) > at) return at;
        return endOfComment(source, at, dialect.nestedComments);
      default:
        return at;
    }
  }

  /** The first character belongs to the word, whatever it is. */
  #word(start: number): TokenKind {
    const { source } = this;
    let code = source.charCodeAt(start);
    let hash = 0;
    let hasCapital = false;
    let end = start;
    do {
      hash = addToHash(hash, code);
      if (code >= CAPITAL_A && code <= CAPITAL_Z) hasCapital = true;
      code = ++end < source.length ? source.charCodeAt(end) : BLANK;
    } while (classOf(code) >= DIGIT || code === DOLLAR || (code === HASH && this.#dialect.hashInNames));

    if (code === QUOTE || code === AMPERSAND || code === QUESTION_MARK || source.charCodeAt(start) === UNDERSCORE) {
      const valueEnd = this.#endOfPrefixedString(start, end);
      if (valueEnd > start) return this.#token("value", valueEnd);
    }
    this.hasCapital = hasCapital;
    this.keyword = keywordAt(source, start, end, hash);
    return this.#token("word", end);
  }

  /**
   * A string such as N'…', E'…', U&'…', q'[…]' or _utf8'…'. Gives `start` if the word is no such prefix.
   * A ? can follow the prefix too, as in the fingerprints of version 0.1.0.
   */
  #endOfPrefixedString(start: number, end: number): number {
    const { source } = this;
    const afterCharacterSet = endOfMatch(CHARACTER_SET, source, start);
    if (afterCharacterSet > start) {
      this.end = afterCharacterSet;
      this.next(false);
      this.start = start;
      return this.end;
    }
    const prefix = source.slice(start, end).toLowerCase();
    const quote = prefix === "u" && source[end] === "&" ? end + 1 : end;
    if (quote === end && !/^(?:[enxb]|n?q)$/.test(prefix)) return start;
    if (source[quote] === "?") return quote + 1;
    if (source[quote] !== "'") return start;
    if (prefix.endsWith("q") && this.#dialect.alternativeQuotes) {
      const opener = source.charAt(quote + 1);
      return endOfDelimited(`${CLOSING_BRACKETS[opener] ?? opener}'`, source, quote + 2);
    }
    return this.#endOfString(quote, prefix === "e" || this.#dialect.backslashEscapes);
  }

  #endOfString(start: number, backslashEscapes: boolean | "guess"): number {
    const end = endOfQuoted("'", this.source, start, backslashEscapes);
    return end < 0 ? this.source.length : end;
  }

  #number(start: number): TokenKind {
    const end = endOfMatch(NUMBER, this.source, start);
    const isName = this.#dialect.digitsStartNames && classOf(this.source.charCodeAt(end)) === LETTER;
    return isName && !this.source.slice(start, end).includes(".") ? this.#word(start) : this.#token("value", end);
  }

  /** A name that is never closed may have swallowed values, so it counts as one. */
  #quoted(start: number, closer: string, backslashEscapes: boolean): TokenKind {
    const end = endOfQuoted(closer, this.source, start, backslashEscapes);
    return end < 0 ? this.#token("value", this.source.length) : this.#token("quoted", end);
  }

  #dollar(start: number): TokenKind {
    const { source } = this;
    if (source.startsWith(REDACTION_MARKER, start)) return this.#token("value", start + REDACTION_MARKER.length);
    const afterNumber = endOfMatch(DOLLAR_NUMBER, source, start);
    if (afterNumber > start) {
      this.#readsStagedFile ??= this.#dialect.stagedFiles && STAGE_IN_FROM.test(source);
      return this.#readsStagedFile ? this.#word(start) : this.#token("value", afterNumber);
    }
    const afterTag = this.#dialect.dollarStrings ? endOfMatch(DOLLAR_TAG, source, start) : start;
    if (afterTag === start) return this.#word(start);
    return this.#token("value", endOfDelimited(source.slice(start, afterTag), source, afterTag));
  }

  #punctuation(start: number, isAfterOperand: boolean): TokenKind {
    const { source } = this;
    const dialect = this.#dialect;
    const touchesOperand = isAfterOperand && start === this.end;
    let valueEnd = start;
    switch (source[start]) {
      case ",":
      case "(":
      case ")":
      case ";":
        return this.#token("symbol", start + 1);
      case "'":
        return this.#token("value", this.#endOfString(start, dialect.backslashEscapes));
      case '"':
        return this.#quoted(start, '"', dialect.doubleQuotedStrings);
      case "`":
        return this.#quoted(start, "`", false);
      case "[":
        return dialect.transactSql ? this.#quoted(start, "]", false) : this.#token("symbol", start + 1);
      case "$":
        return this.#dollar(start);
      case "?":
        if (isAfterOperand && /^[|&] ?[^|&]/.test(source.slice(start + 1, start + 4))) {
          return this.#token("symbol", start + 2);
        }
        return this.#token("value", endOfMatch(QUESTION_MARKS, source, start));
      case ".":
        if (touchesOperand) break;
        valueEnd = source[start + 1] === "?" ? start + 2 : endOfMatch(NUMBER, source, start);
        break;
      case ":":
        if (!touchesOperand) valueEnd = endOfMatch(COLON_PLACEHOLDER, source, start);
        break;
      case "%":
        if (!isAfterOperand) valueEnd = endOfMatch(FORMAT_PLACEHOLDER, source, start);
        break;
      case "@":
        if (touchesOperand) break;
        valueEnd = endOfMatch(NUMBERED_PARAMETER, source, start);
        if (valueEnd === start && this.#startsName(start, "@")) return this.#variable(start);
        break;
      case "#":
        if (this.#startsName(start, "#")) return this.#variable(start);
        break;
      case "/": {
        const end = endOfMatch(EXECUTABLE_COMMENT, source, start);
        if (end === start) break;
        this.#isInExecutableComment = true;
        return this.#token("symbol", end);
      }
      case "*":
        if (!this.#isInExecutableComment || source[start + 1] !== "/") break;
        this.#isInExecutableComment = false;
        return this.#token("symbol", start + 2);
    }
    if (valueEnd > start) return this.#token("value", valueEnd);
    return this.#token("symbol", Math.max(start + 1, endOfMatch(LONG_OPERATOR, source, start)));
  }

  /** Whether one or two of `sigil` stand before a word, as in @total, @@version and ##orders. */
  #startsName(start: number, sigil: string): boolean {
    return classOf(this.source.charCodeAt(this.source[start + 1] === sigil ? start + 2 : start + 1)) >= DIGIT;
  }

  #variable(start: number): TokenKind {
    this.#word(start + 1);
    this.keyword = null;
    return this.#token("word", this.end);
  }
}
