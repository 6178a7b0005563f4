// Passwords and the names of savepoints are values that need no quotes. Only the words before them give them away.
import type { SqlLexer } from "./sql-lexer.ts";

/** Matches the end of the last few tokens, which are in upper case with a space before each. */
const endingIn = (...patterns: string[]): RegExp => new RegExp(` (?:${patterns.join("|")})$`);

const BEFORE_VALUE = endingIn(
  "IDENTIFIED(?: (?:WITH|VIA) [^ ]+)? BY(?: PASSWORD| VALUES)?",
  "IDENTIFIED (?:WITH|VIA) [^ ]+ (?:AS|USING)",
  "BY [?] REPLACE",
  "(?:AWS_[A-Z_]+|AZURE_SAS_TOKEN|MASTER_KEY) =",
  "GRANT .* IDENTIFIED BY(?: [?] ,)+",
  "; CONN(?:ECT)? [^ ]+ /",
  "SAVEPOINT|; RELEASE|ROLLBACK(?: WORK| TRANSACTION)? TO|(?:SAVE|ROLLBACK) TRAN(?:SACTION)?",
);

/** These words are also the names of columns. */
const BEFORE_SECRET = endingIn(
  "[^ ]*(?:PASSWORD|PASSWD|PASSPHRASE|PWD|SECRET(?:_STRING)?|TOKEN|_KEY|_KEY_ID) (?:=|=>|:=)",
  "(?<!= )PASSWORD|PASSWORD [(]|SET PASSWORD FOR [^=]+ =|(?:USING|WITH) SECRET",
);
const BEFORE_COLUMNS = /^(?:TABLE|INDEX|VIEW|FUNCTION|PROCEDURE|TRIGGER|POLICY|SELECT|INSERT|UPDATE|WHERE)$/;

/** Words that continue the syntax where a value could also stand, with the first character after them. */
const CONTINUATIONS = endingIn(
  `BY (?:PASSWORD|VALUES) ['"?$:]|BY RANDOM P`,
  "(?:USING|=) PASSWORD [(]",
  "PASSWORD (?:EXPIRE|HISTORY|REUSE|REQUIRE|DISABLE|POLICY|FOR|TO) .?",
  "(?:RELEASE|TO) SAVEPOINT .?",
  "TRAN(?:SACTION)? (?:TO|AND|END|ELSE|IF|BEGIN|RETURN|THROW|RAISERROR|SELECT|SET|PRINT|INSERT|UPDATE|DELETE|EXEC) .?",
);

/** SQL Server takes a bare word for a string in the arguments of a procedure. These take passwords. */
const PASSWORD_PROCEDURE = /^SP_(?:PASSWORD|ADD(?:LOGIN|APPROLE|LINKEDSRVLOGIN)|SETAPPROLE|APPROLEPASSWORD)$/;

const REMEMBERED_CHARACTERS = 200;

/** Follows the tokens of one statement that is not a query. In a query, a word is never a value. */
export class UnquotedValues {
  #recent = " ;";
  #namesColumns = false;
  #callsPasswordProcedure = false;

  /** Takes the lexer's token, and tells whether a value starts with it. */
  startsAt(lexer: SqlLexer): boolean {
    const { kind } = lexer;
    const text = kind === "value" ? "?" : kind === "quoted" ? '""' : lexer.text.toUpperCase();
    const before = this.#recent.slice(-REMEMBERED_CHARACTERS);
    const isValue =
      kind !== "symbol" &&
      this.#expectsValue(before, text) &&
      !CONTINUATIONS.test(`${before} ${text} ${lexer.peek().toUpperCase()}`);
    this.#recent = `${before} ${isValue ? "?" : text}`;
    this.#namesColumns ||= !isValue && BEFORE_COLUMNS.test(text);
    this.#callsPasswordProcedure ||= !isValue && PASSWORD_PROCEDURE.test(text);
    return isValue;
  }

  #expectsValue(before: string, text: string): boolean {
    if (this.#callsPasswordProcedure) return !text.startsWith("@");
    return BEFORE_VALUE.test(before) || (!this.#namesColumns && BEFORE_SECRET.test(before));
  }
}
