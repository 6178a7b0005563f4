// Fingerprints of MongoDB's commands, as JSON or as calls in its shell, and of DynamoDB's requests.
// The reader accepts any text, because a log can cut a command short.
import { GENERIC } from "./dialects.ts";
import { DocumentLexer } from "./document-lexer.ts";
import { isName, type Role, roleOfArgument, roleOfMember, TYPE_WRAPPERS } from "./document-roles.ts";
import { sqlFingerprint } from "./sql.ts";

// MongoDB itself allows 100 levels. What is nested deeper reads as one value, which bounds the stack and the time.
const DEEPEST_LEVEL = 100;

const isOpener = (symbol: string): boolean => symbol === "{" || symbol === "[" || symbol === "(";
const isCloser = (symbol: string): boolean => symbol === "}" || symbol === "]" || symbol === ")";

/** `text` is as it stood between quotes of any kind. */
const inDoubleQuotes = (text: string): string =>
  `"${text.includes('"') ? text.replace(/\\.|"/gs, (found) => (found === '"' ? '\\"' : found)) : text}"`;

function unescaped(text: string): string {
  try {
    return JSON.parse(inDoubleQuotes(text));
  } catch {
    // With an escape that JSON lacks, there is no telling where the values in it end.
    return "?";
  }
}

/** Passes over the rest of an item, up to the comma or closer that ends it. */
function skipItem(lexer: DocumentLexer): void {
  for (let depth = 0; lexer.kind !== "end"; lexer.next()) {
    if (isOpener(lexer.symbol)) depth++;
    else if (depth === 0 && (lexer.symbol === "," || isCloser(lexer.symbol))) return;
    else if (isCloser(lexer.symbol)) depth--;
  }
}

/** Calls `readItem` at each item between the opener that the lexer is at and its closer. */
function forEachItem(lexer: DocumentLexer, readItem: () => void): void {
  lexer.next();
  while (lexer.kind !== "end" && !isCloser(lexer.symbol)) {
    if (lexer.symbol === ",") lexer.next();
    else {
      readItem();
      skipItem(lexer);
    }
  }
  lexer.next();
}

function readObject(lexer: DocumentLexer, role: Role, depth: number): string {
  let members = "";
  let firstKey: string | undefined;
  forEachItem(lexer, () => {
    if (lexer.kind === "symbol") return;
    let key = lexer.text;
    const isBare = lexer.kind === "word";
    // The server's own log prints a dotted key without quotes.
    for (lexer.next(); isBare && lexer.symbol !== ":" && /^[.\w$?]/.test(lexer.text); lexer.next()) {
      if (lexer.kind === "string") return;
      key += lexer.text;
    }
    if (lexer.symbol !== ":") return;
    lexer.next();
    const memberRole = roleOfMember(role, key, firstKey ?? key);
    if (memberRole === "comment") return;
    firstKey ??= key;
    members += `${members && ", "}${inDoubleQuotes(key)}: ${readValue(lexer, memberRole, depth + 1)}`;
  });
  return TYPE_WRAPPERS.has(firstKey ?? "") ? "?" : `{${members}}`;
}

/** Items of one shape count once, except the stages of a pipeline. */
function readArray(lexer: DocumentLexer, role: Role, depth: number): string {
  const itemRole = role === "update" ? "pipeline" : role;
  const items: string[] = [];
  forEachItem(lexer, () => items.push(readValue(lexer, itemRole, depth + 1)));
  return itemRole === "pipeline" ? `[${items.join(", ")}]` : `[${[...new Set(items)].join(", ") || "?"}]`;
}

/** Leaves the rest of a value such as ObjectId("…") for the caller to skip. */
function readValue(lexer: DocumentLexer, role: Role, depth: number): string {
  if (depth > DEEPEST_LEVEL) return "?";
  if (lexer.symbol === "{") return readObject(lexer, role, depth);
  if (lexer.symbol === "[") return readArray(lexer, role, depth);
  if (lexer.kind !== "string") return "?";
  if (role === "sql") return JSON.stringify(sqlFingerprint(unescaped(lexer.text), GENERIC));
  return isName(role, lexer.text) ? inDoubleQuotes(lexer.text) : "?";
}

function readArguments(lexer: DocumentLexer, method: string): string {
  const items: string[] = [];
  forEachItem(lexer, () => items.push(readValue(lexer, roleOfArgument(method, items.length), 1)));
  return `(${items.join(", ")})`;
}

/** One token, or all that it opens. `word` is the word before it, if there is one. */
function readPart(lexer: DocumentLexer, word: string): string {
  const { kind, text, symbol } = lexer;
  if (symbol === "{") return readObject(lexer, "command", 1);
  if (symbol === "[") return readArray(lexer, word === "db" ? "name" : "pipeline", 1);
  if (symbol === "(") return readArguments(lexer, word);
  lexer.next();
  return kind === "string" ? "?" : text;
}

export function documentFingerprint(statement: string): string {
  const lexer = new DocumentLexer(statement);
  let fingerprint = "";
  let separator = "";
  let word = "";
  while (lexer.kind !== "end") {
    const { kind, symbol } = lexer;
    const part = readPart(lexer, word);
    if (symbol === ";") separator = fingerprint && "; ";
    else {
      const isAttached = (symbol === "." && lexer.kind === "word") || symbol === "(" || (symbol === "[" && word !== "");
      fingerprint += (isAttached && separator === " " ? "" : separator) + part;
      separator = symbol === "." && lexer.kind === "word" ? "" : " ";
    }
    word = kind === "word" ? part : "";
  }
  return fingerprint;
}
