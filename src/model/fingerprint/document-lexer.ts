import { REDACTION_MARKER } from "./redaction.ts";
import { endOfComment, endOfLine, endOfMatch } from "./scanning.ts";

/** A "value" is any literal but a string. */
export type DocumentTokenKind = "word" | "string" | "value" | "symbol" | "end";

const WORD = /[A-Za-z_$\u00a1-\u167f\u3001-\ufefe][\w$\u00a1-\u167f\u3001-\ufefe]*/y;
const NUMBER = /[+-]?(?:\.?[\d?][\w?]*(?:\.[\d?]\w*)?(?:(?<=\d[eE])[+-]\d+)?|Infinity)/y;
const FLAGS = /[a-z]*/y;
const BLANKS = /[\s\0]*/y;

/** Reads JSON, and the JavaScript of MongoDB's shell, one token at a time. */
export class DocumentLexer {
  kind: DocumentTokenKind = "end";
  /** Of a string, without its quotes. Of a value, ?. */
  text = "";
  /** The token if it is a symbol, else nothing. */
  symbol = "";
  readonly #source: string;
  #end = 0;

  constructor(source: string) {
    this.#source = source;
    this.next();
  }

  /** The first character of the next token. */
  peek(): string {
    return this.#source.charAt(this.#skipBlanks());
  }

  next(): void {
    const source = this.#source;
    const start = this.#skipBlanks();
    const character = source.charAt(start);
    if (character === "") this.#token("end", "", start);
    else if ("{}[]():,".includes(character)) this.#token("symbol", character, start + 1);
    else if ("\"'`".includes(character)) this.#string(start);
    else if (character === "/") this.#token("value", "?", endOfMatch(FLAGS, source, this.#closingQuote(start) + 1));
    else if (source.startsWith(REDACTION_MARKER, start)) this.#token("value", "?", start + REDACTION_MARKER.length);
    else this.#unquoted(start);
  }

  #token(kind: DocumentTokenKind, text: string, end: number): void {
    this.kind = kind;
    this.text = text;
    this.symbol = kind === "symbol" ? text : "";
    this.#end = Math.min(end, this.#source.length);
  }

  #skipBlanks(): number {
    const source = this.#source;
    let at = this.#end;
    for (;;) {
      const code = source.charCodeAt(at);
      if (code <= 32 || code > 127) at = endOfMatch(BLANKS, source, at);
      if (source[at] !== "/") return at;
      if (source[at + 1] === "*") at = endOfComment(source, at, false);
      else if (source[at + 1] === "/") at = endOfLine(source, at);
      else return at;
    }
  }

  #closingQuote(start: number): number {
    const source = this.#source;
    const quote = source[start];
    let isInClass = false;
    let at = start + 1;
    for (; at < source.length && (source[at] !== quote || isInClass); at++) {
      if (source[at] === "\\") at++;
      else if (quote === "/") isInClass = source[at] === "[" || (isInClass && source[at] !== "]");
    }
    return Math.min(at, source.length);
  }

  /** A string that is never closed may have swallowed values, so it cannot be a name. */
  #string(start: number): void {
    const close = this.#closingQuote(start);
    if (close === this.#source.length) this.#token("value", "?", close);
    else this.#token("string", this.#source.slice(start + 1, close), close + 1);
  }

  #unquoted(start: number): void {
    const source = this.#source;
    const afterNumber = endOfMatch(NUMBER, source, start);
    const afterWord = endOfMatch(WORD, source, start);
    if (afterNumber > start && afterNumber >= afterWord) this.#token("value", "?", afterNumber);
    else if (afterWord > start) this.#token("word", source.slice(start, afterWord), afterWord);
    else this.#token("symbol", source.charAt(start), start + 1);
  }
}
