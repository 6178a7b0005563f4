/** The ways in which SQL dialects differ in what they take for a value, a name or a comment. */
export interface Dialect {
  /** Whether a backslash escapes a quote in a plain string. "guess" decides by what follows the quote. */
  backslashEscapes: boolean | "guess";
  /** "text" is a string and not a name. */
  doubleQuotedStrings: boolean;
  /** $$text$$ and $tag$text$tag$ are strings. */
  dollarStrings: boolean;
  /** q'[text]' is a string. */
  alternativeQuotes: boolean;
  /** A name can start with a digit. */
  digitsStartNames: boolean;
  /** A name can hold a #. */
  hashInNames: boolean;
  /** [text] is a name, and @name is a parameter. */
  transactSql: boolean;
  /** $1 is the first column of a staged file. */
  stagedFiles: boolean;
  nestedComments: boolean;
  /** The server runs the text of a comment that opens with an exclamation mark. */
  executableComments: boolean;
  /** A # opens a comment, and -- does so only before white space. */
  hashComments: boolean;
  /** A // opens a comment. */
  slashComments: boolean;
}

const STANDARD: Dialect = {
  backslashEscapes: false,
  doubleQuotedStrings: false,
  dollarStrings: false,
  alternativeQuotes: false,
  digitsStartNames: false,
  hashInNames: false,
  transactSql: false,
  stagedFiles: false,
  nestedComments: false,
  executableComments: false,
  hashComments: false,
  slashComments: false,
};

const POSTGRESQL: Dialect = { ...STANDARD, dollarStrings: true, nestedComments: true };

const MYSQL: Dialect = {
  ...STANDARD,
  backslashEscapes: true,
  doubleQuotedStrings: true,
  digitsStartNames: true,
  executableComments: true,
  hashComments: true,
};

/** For a repo of an unknown type, or of none. It takes for a value whatever is one in most dialects. */
export const GENERIC: Dialect = {
  ...STANDARD,
  backslashEscapes: "guess",
  dollarStrings: true,
  alternativeQuotes: true,
  executableComments: true,
};

/** By repo type. Denodo speaks PostgreSQL's protocol and quotes as it does. */
export const DIALECTS: ReadonlyMap<string, Dialect> = new Map([
  ["postgresql", POSTGRESQL],
  ["denodo", POSTGRESQL],
  ["redshift", { ...POSTGRESQL, backslashEscapes: true }],
  ["dremio", { ...STANDARD, slashComments: true }],
  ["mysql", MYSQL],
  ["mariadb", MYSQL],
  ["galera", MYSQL],
  ["sqlserver", { ...STANDARD, transactSql: true, hashInNames: true, nestedComments: true }],
  ["oracle", { ...STANDARD, alternativeQuotes: true, hashInNames: true }],
  ["snowflake", { ...STANDARD, backslashEscapes: true, dollarStrings: true, stagedFiles: true, slashComments: true }],
]);
