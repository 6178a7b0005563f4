import type { Dialect } from "./dialects.ts";
import { isCommonName, type Keyword } from "./keywords.ts";
import { endOfMatch } from "./scanning.ts";
import { SqlLexer } from "./sql-lexer.ts";
import { SqlWriter } from "./sql-writer.ts";
import { UnquotedValues } from "./unquoted-values.ts";

/** What the last token was. A "table" is a name where a table's can stand, and a "joiner" is a dot or the like. */
type Previous = "operator" | "keyword" | "name" | "table" | "value" | "closer" | "joiner";

/** Where in a statement a token stands. Each pair of parentheses has its own. */
type Clause = "tables" | "arguments" | "other";

const QUERIES = new Set(["SELECT", "INSERT", "UPDATE", "DELETE", "MERGE", "REPLACE", "WITH", "VALUES"]);
const ROW_VARIABLE = /^(?:EXCLUDED|INSERTED|DELETED|NEW|OLD)$/;
// A password that a user did not quote may hold symbols. A comment after it is no part of it.
const REST_OF_BARE_VALUE = /[^\s;,()'"`/-]*(?:(?:-(?!-)|\/(?!\*))[^\s;,()'"`/-]*){0,20}/y;

/** One pass over the tokens of a statement, which decides how each is written from those before it. */
class SqlFingerprinter {
  readonly #dialect: Dialect;
  readonly #lexer: SqlLexer;
  readonly #writer = new SqlWriter();
  #previous: Previous = "operator";
  /** Set if the last token was a keyword. */
  #keyword: Keyword | null = null;
  /** Set from IS to the end of IS NOT NULL, IS DISTINCT FROM and the like. */
  #isAfterIs = false;
  #expectsTable = false;
  #clause: Clause = "other";
  readonly #outerClauses: Clause[] = [];
  /** Signs and semicolons are written only once the next token shows that they matter. */
  #heldSigns = "";
  #holdsSemicolon = false;
  #isAtStart = true;
  /** Null in a query. */
  #unquotedValues: UnquotedValues | null = null;

  constructor(statement: string, dialect: Dialect) {
    this.#dialect = dialect;
    this.#lexer = new SqlLexer(statement, dialect);
  }

  run(): string {
    const lexer = this.#lexer;
    while (lexer.next(this.#isAfterOperand()) !== "end") {
      const symbol = lexer.kind === "symbol" ? lexer.text : "";
      if (this.#writer.isBetweenRows && !this.#continuesRows(symbol)) this.#writer.closeGroup();
      if (symbol === ";") this.#endStatement();
      else this.#token(symbol);
    }
    this.#writeHeldSigns();
    return this.#writer.finish();
  }

  #isAfterOperand(): boolean {
    const previous = this.#previous;
    return previous === "keyword" ? !this.#keyword?.precedesValue : previous !== "operator" && previous !== "joiner";
  }

  #continuesRows(symbol: string): boolean {
    if (symbol === ",") return this.#lexer.peek() === "(" || /r/i.test(this.#lexer.peek());
    return symbol === "(" ? this.#previous !== "closer" : this.#lexer.keyword?.name === "ROW";
  }

  #startStatement(): void {
    if (this.#holdsSemicolon) {
      this.#writer.join();
      this.#writer.write(";");
    }
    this.#holdsSemicolon = false;
    this.#isAtStart = false;
    this.#unquotedValues = QUERIES.has(this.#lexer.keyword?.name ?? "") ? null : new UnquotedValues();
  }

  #endStatement(): void {
    this.#writeHeldSigns();
    this.#holdsSemicolon ||= !this.#isAtStart;
    this.#isAtStart = true;
    this.#clause = "other";
    this.#note("operator");
  }

  #token(symbol: string): void {
    const lexer = this.#lexer;
    if (this.#isAtStart) this.#startStatement();
    else if (lexer.keyword?.startsCommand && this.#dialect.transactSql) this.#unquotedValues = new UnquotedValues();
    if (this.#unquotedValues?.startsAt(lexer)) {
      if (!/^["`[?]/.test(lexer.text)) lexer.end = endOfMatch(REST_OF_BARE_VALUE, lexer.source, lexer.end);
      this.#value();
    } else if (this.#isValue()) this.#value();
    else if ((symbol === "-" || symbol === "+") && !this.#isAfterOperand()) {
      this.#heldSigns += this.#heldSigns ? ` ${symbol}` : symbol;
      this.#note("operator");
    } else {
      this.#writeHeldSigns();
      if (symbol) this.#symbol(symbol);
      else if (lexer.keyword && this.#previous !== "joiner" && !this.#isKeywordUsedAsName(lexer.keyword)) {
        this.#keywordToken(lexer.keyword);
      } else this.#name();
    }
  }

  #note(previous: Previous): void {
    this.#previous = previous;
    this.#keyword = null;
    this.#isAfterIs = false;
    this.#expectsTable = false;
  }

  #writeHeldSigns(): void {
    if (this.#heldSigns) this.#writer.write(this.#heldSigns);
    this.#heldSigns = "";
  }

  #isValue(): boolean {
    const lexer = this.#lexer;
    if (lexer.kind !== "word" && lexer.kind !== "quoted") return lexer.kind === "value";
    if (this.#previous === "joiner" && lexer.kind === "word") return false;
    if (lexer.kind === "quoted") return this.#isDoubleQuotedString();
    const name = lexer.keyword?.name;
    if (name === "TRUE" || name === "FALSE") return !this.#isAfterIs;
    if (name === "NULL") return !this.#isAfterOperand() && this.#keyword?.name !== "NOT";
    return this.#dialect.transactSql && this.#isParameter();
  }

  /** With ANSI_QUOTES, MySQL too has names in double quotes. They are known by where no string can stand. */
  #isDoubleQuotedString(): boolean {
    const lexer = this.#lexer;
    if (!this.#dialect.doubleQuotedStrings || lexer.source[lexer.start] !== '"') return false;
    const isQualified =
      (this.#previous === "joiner" && lexer.source[lexer.start - 1] === ".") || lexer.source[lexer.end] === ".";
    return !isQualified && !(this.#expectsTable && this.#unquotedValues === null);
  }

  /** @name, unless it is a table variable or names the argument of a procedure. */
  #isParameter(): boolean {
    const { source, start } = this.#lexer;
    if (source[start] !== "@" || source[start + 1] === "@" || this.#expectsTable) return false;
    return this.#unquotedValues === null || this.#lexer.peek() !== "=";
  }

  #value(): void {
    this.#heldSigns = "";
    this.#writer.write("?");
    this.#note("value");
  }

  #isKeywordUsedAsName(keyword: Keyword): boolean {
    const lexer = this.#lexer;
    if (keyword.text !== keyword.name && this.#expectsTable) return true;
    return !keyword.precedesValue && lexer.source[lexer.end] === ".";
  }

  #keywordToken(keyword: Keyword): void {
    const { name } = keyword;
    const writer = this.#writer;
    if (name === "SELECT" || name === "WITH") writer.keepLength();
    writer.write(this.#unquotedValues && isCommonName(keyword) ? name : keyword.text);

    const isAfterIs = name === "IS" || (this.#isAfterIs && (name === "NOT" || name === "DISTINCT"));
    const startsTables =
      keyword.precedesTable &&
      !this.#isAfterIs &&
      this.#clause !== "arguments" &&
      !(name === "UPDATE" && this.#previous === "keyword");
    const startsRows = (name === "VALUES" || name === "VALUE") && this.#previous !== "operator";
    const expectsTable = startsTables || (this.#expectsTable && /^(?:IF|NOT|EXISTS|ONLY|IGNORE)$/.test(name));
    if (startsTables) this.#clause = "tables";
    else if (keyword.endsTableList) this.#clause = "other";
    this.#note("keyword");
    this.#keyword = keyword;
    this.#isAfterIs = isAfterIs;
    this.#expectsTable = expectsTable;
    if ((startsRows || name === "VALUES") && this.#opensRows(startsRows)) writer.openRows();
  }

  /** VALUES after an operator is MySQL's function, unless it opens a subquery. */
  #opensRows(isAfterName: boolean): boolean {
    if (!isAfterName && this.#writer.isInList) this.#writer.keepLength();
    const next = this.#lexer.peek();
    return next === "(" || (next.toUpperCase() === "R" && /^\s*ROW\s*\(/i.test(this.#nextCharacters()));
  }

  #nextCharacters(): string {
    return this.#lexer.source.slice(this.#lexer.end, this.#lexer.end + 100);
  }

  /** The case of a table's name can matter. Any other word in capitals may be a keyword that no list has. */
  #name(): void {
    const lexer = this.#lexer;
    const isTable = this.#expectsTable;
    let { text } = lexer;
    if (lexer.kind === "word" && lexer.hasCapital && !isTable) {
      const next = lexer.peek();
      const isQualified = (next === "." && !ROW_VARIABLE.test(text)) || this.#previous === "joiner";
      if (!isQualified && (next === "(" || !/[a-z]/.test(text))) text = text.toLowerCase();
    }
    this.#writer.write(text);
    this.#note(isTable ? "table" : "name");
  }

  #symbol(symbol: string): void {
    const writer = this.#writer;
    const previous = this.#previous;
    switch (symbol) {
      case ",":
        writer.comma();
        this.#note("operator");
        this.#expectsTable = this.#clause === "tables";
        return;
      case "(":
      case "[":
        this.#open(symbol);
        return;
      case ")":
      case "]":
        writer.close(symbol);
        this.#clause = this.#outerClauses.pop() ?? "other";
        this.#note("closer");
        return;
      case ".":
      case "..":
      case "::":
      case ":":
      case "@":
        if (!this.#joinsOperands(symbol)) break;
        writer.join();
        writer.write(symbol);
        writer.join();
        this.#note(symbol === "::" ? "operator" : "joiner");
        this.#expectsTable = previous === "table";
        return;
    }
    // Two symbols that touched could read as one.
    if ((previous === "joiner" && symbol !== "*") || previous === "operator") writer.separate();
    writer.write(symbol);
    this.#note("operator");
  }

  /** A dot that touched a ? would read as part of a number. */
  #joinsOperands(symbol: string): boolean {
    return this.#isAfterOperand() && !(symbol === "." && this.#previous === "value");
  }

  #open(opener: "(" | "["): void {
    const writer = this.#writer;
    const keyword = this.#keyword;
    const isCall = this.#previous === "name" || Boolean(keyword?.isCallable);
    const isSubscript = opener === "[" && this.#isAfterOperand() && keyword?.name !== "ARRAY";
    if (isCall || isSubscript) writer.join();
    writer.open(opener, opener === "[" ? !isSubscript : keyword?.name === "IN" || keyword?.name === "ARRAY");
    this.#outerClauses.push(this.#clause);
    const expectsTable = this.#expectsTable;
    this.#clause = isCall ? "arguments" : "other";
    this.#note("operator");
    this.#expectsTable = expectsTable;
  }
}

export const sqlFingerprint = (statement: string, dialect: Dialect): string =>
  new SqlFingerprinter(statement, dialect).run();
