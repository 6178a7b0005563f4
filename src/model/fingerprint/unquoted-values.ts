// Passwords and the names of savepoints are values that need no quotes. Only the words before them give them away.
import type { SqlLexer } from "./sql-lexer.ts";

const SECRET_NAME = String.raw`[\w@]*(?:PASSWORD|PASSWD|PASSPHRASE|PWD|SECRET|TOKEN|CREDENTIALS?|(?:_KEY|_KEY_ID))`;
const NAME = String.raw`[^ ]+`;

/** Each is matched against the end of the last few tokens, in upper case with a space before each. */
const BEFORE_VALUE = new RegExp(
  ` (?:${[
    `IDENTIFIED(?: (?:WITH|VIA) ${NAME})? BY(?: PASSWORD| VALUES)?`,
    `IDENTIFIED (?:WITH|VIA) ${NAME} (?:AS|USING)`,
    String.raw`BY \? REPLACE`,
    `${SECRET_NAME} (?:=|=>|:=)`,
    "(?:PASSWORD|SECRET|CREDENTIALS)",
    "(?:ENCRYPT|DECRYPT) USING|USING SECRET|WITH SECRET",
    `CONN(?:ECT)? ${NAME} /`,
    "SAVEPOINT|; RELEASE|ROLLBACK(?: WORK| TRANSACTION)? TO|(?:SAVE|ROLLBACK) TRAN(?:SACTION)?",
  ].join("|")})$`,
);

/** Words that continue the syntax where a value could also stand. */
const CONTINUATIONS = new RegExp(
  ` (?:${[
    "BY (?:PASSWORD|VALUES|RANDOM)|(?:USING|=) PASSWORD",
    "PASSWORD (?:EXPIRE|HISTORY|REUSE|REQUIRE|DISABLE|POLICY|FOR|FROM|ON|TO|IS|TEXT|CHAR|N?VARCHAR2?|SET|DROP|TYPE)",
    "(?:SECRET|CREDENTIALS) (?:IF|FOR|FROM|ON|TO|TEXT|CHAR|N?VARCHAR2?)",
    "(?:RELEASE|TO) SAVEPOINT",
    "TRAN(?:SACTION)? (?:TO|AND|END|ELSE|IF|BEGIN|RETURN|THROW|RAISERROR|SELECT|SET|PRINT|INSERT|UPDATE|DELETE|EXEC)",
  ].join("|")})$`,
);

/** SQL Server takes a bare word for a string in the arguments of a procedure. These take passwords. */
const PASSWORD_PROCEDURE = /^SP_(?:PASSWORD|ADD(?:LOGIN|APPROLE|LINKEDSRVLOGIN)|SETAPPROLE|APPROLEPASSWORD)$/;

const REMEMBERED_CHARACTERS = 100;

/** Follows the tokens of a statement that is not a query. In a query, a word is never a value. */
export class UnquotedValues {
  #recent = " ;";
  #isInPasswordProcedure = false;

  /** Takes the lexer's token, and tells whether a value starts with it. */
  startsAt(lexer: SqlLexer): boolean {
    const { kind } = lexer;
    const text = kind === "value" ? "?" : kind === "quoted" ? '""' : lexer.text.toUpperCase();
    const before = this.#recent.slice(-REMEMBERED_CHARACTERS);
    const isExpected = this.#isInPasswordProcedure ? !text.startsWith("@") : BEFORE_VALUE.test(before);
    const isValue = isExpected && kind !== "symbol" && !CONTINUATIONS.test(`${before} ${text}`);
    this.#recent = `${before} ${isValue ? "?" : text}`;
    if (text === ";") this.#isInPasswordProcedure = false;
    else if (PASSWORD_PROCEDURE.test(text)) this.#isInPasswordProcedure = true;
    return isValue;
  }
}
