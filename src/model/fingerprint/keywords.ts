// The words whose case does not matter, and what each tells about the tokens around it.

export interface Keyword {
  /** In upper case. */
  name: string;
  /** As a fingerprint spells it. */
  text: string;
  /** An expression can follow, so a + or - after it is a sign. */
  precedesValue: boolean;
  /** A table's name can follow. */
  precedesTable: boolean;
  /** It opens a clause that is no list of tables. */
  endsTableList: boolean;
  /** A parenthesis after it opens the arguments of a call. */
  isCallable: boolean;
  /** It starts a statement that is not a query. SQL Server needs no semicolon before one. */
  startsCommand: boolean;
}

const wordsOf = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

const PRECEDE_VALUE = wordsOf(`
  ALL AND ANY BETWEEN BY CASE DEFAULT DISTINCT DIV ELSE ELSEIF ELSIF ESCAPE FOR FROM HAVING IF ILIKE IN INCREMENT
  INTERVAL LIKE LIMIT MAXVALUE MINVALUE MOD NOT OFFSET ON OR QUALIFY REGEXP RESTART RETURN RETURNING RLIKE SELECT THEN
  TO TOP USING VALUES WHEN WHERE WHILE WITH XOR`);

const PRECEDE_TABLE = wordsOf("FROM INTO JOIN REFERENCES STRAIGHT_JOIN TABLE TABLES TRUNCATE UPDATE VIEW");

const END_TABLE_LIST = wordsOf(`
  ADD ALTER DROP EXCEPT FETCH FOR GROUP HAVING INTERSECT LIMIT ORDER QUALIFY RETURNING SELECT SET UNION VALUES WHERE
  WINDOW`);

const CALLABLE = wordsOf("ALL ANY ARRAY CAST CONVERT IF LEFT MOD REPLACE RIGHT ROW SOME UNNEST");

const START_COMMAND = wordsOf("ALTER CREATE EXEC EXECUTE ROLLBACK SAVE");

const UPPER_CASE = wordsOf(`
  ABORT AFTER ANALYZE APPLY AS ASC AT AUTHORIZATION AUTO_INCREMENT BACKUP BEFORE BEGIN BOTH CALL CASCADE CHECK
  CHECKPOINT CLOSE COLLATE COLUMN COMMIT COMMITTED CONCURRENTLY CONFLICT CONNECT CONSTRAINT COPY CREATE CROSS CURRENT
  CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP CURRENT_USER CURSOR DATABASE DATABASES DEALLOCATE DECLARE DEFERRABLE
  DEFERRED DELETE DESC DESCRIBE DISCARD DO DUPLICATE EACH ENCRYPTED END EXEC EXECUTE EXISTS EXPLAIN EXTENSION FALSE
  FILTER FIRST FLUSH FOLLOWING FORCE FOREIGN FULL FUNCTION GLOBAL GRANT IDENTIFIED IGNORE IMMEDIATE INDEX INNER INSERT
  IS ISOLATION KEY KILL LAST LATERAL LEADING LISTEN LOAD LOCAL LOCK LOCKED MATCHED MATERIALIZED MERGE MINUS MODIFY
  NATURAL NEXT NO NOCOUNT NOLOCK NOTHING NOTIFY NOWAIT NULL NULLS OF OFF ONLY OPTION OUTER OUTFILE OUTPUT OVER
  PARTITION PIVOT PRECEDING PREPARE PRIMARY PRIVILEGES PROCEDURE READ RECURSIVE REFRESH REINDEX RELEASE RENAME
  REPEATABLE RESET RESTORE RESTRICT RETURNS REVOKE ROLLBACK ROWS SAVE SAVEPOINT SCHEMA SEQUENCE SERIALIZABLE SHARE SHOW
  SIMILAR SKIP START STDIN STDOUT SYSTEM TABLESPACE TEMPORARY TIES TRAILING TRAN TRANSACTION TRIGGER TRUE UNBOUNDED
  UNCOMMITTED UNIQUE UNLISTEN UNLOAD UNLOCK UNPIVOT UNTIL USE VACUUM VERBOSE VIA WITHIN WITHOUT WORK
  WRITE DUAL LOW_PRIORITY`);

// These are as often the names of columns, so they are upper case only in statements that are not queries.
const COMMON_NAMES = wordsOf("ACCOUNT COMMENT LEVEL LOGIN OWNER PASSWORD ROLE SESSION USER");

// Types, units and keywords that read better as names. A word in no list is also folded, unless its case is mixed.
const LOWER_CASE = wordsOf(`
  ACTION BIGINT BINARY BIT BLOB BOOL BOOLEAN CHAR CHARACTER DATA DATE DATETIME DAY DECIMAL DOUBLE ENGINE FLOAT FORMAT
  HOUR IDENTITY INT INTEGER JSON JSONB LANGUAGE MAX MINUTE MODE MONTH NAMES NUMBER NUMERIC NVARCHAR PERCENT PRECISION
  RANGE REAL ROWNUM SECOND SERIAL SMALLINT STATUS SYSDATE TEMP TEXT TIME TIMESTAMP TINYINT TYPE UNKNOWN UNSIGNED UUID
  VALUE VARCHAR VARCHAR2 VARIABLES VARYING WEEK YEAR ZONE`);

const ALL = [PRECEDE_VALUE, PRECEDE_TABLE, END_TABLE_LIST, CALLABLE, UPPER_CASE, COMMON_NAMES, LOWER_CASE];

/** Adds a character to the hash of a word, ignoring the case of ASCII letters. */
export const addToHash = (hash: number, code: number): number => (hash * 31 + (code | 0x20)) & 0xfff;

// Looking a word up by a hash that the scan has already made saves copying and folding every word.
const BY_HASH: (Keyword[] | null)[] = Array.from({ length: 0x1000 }, () => null);
for (const name of new Set(ALL.flatMap((words) => [...words]))) {
  const hash = [...name].reduce((sum, letter) => addToHash(sum, letter.charCodeAt(0)), 0);
  BY_HASH[hash] ??= [];
  BY_HASH[hash].push({
    name,
    text: COMMON_NAMES.has(name) || LOWER_CASE.has(name) ? name.toLowerCase() : name,
    precedesValue: PRECEDE_VALUE.has(name),
    precedesTable: PRECEDE_TABLE.has(name),
    endsTableList: END_TABLE_LIST.has(name),
    startsCommand: START_COMMAND.has(name),
    isCallable: CALLABLE.has(name) || COMMON_NAMES.has(name) || LOWER_CASE.has(name),
  });
}

export const isCommonName = (keyword: Keyword): boolean => COMMON_NAMES.has(keyword.name);

/** The keyword that `text` holds from `start` to `end`, given the hash of that word. */
export function keywordAt(text: string, start: number, end: number, hash: number): Keyword | null {
  const candidates = BY_HASH[hash];
  if (!candidates) return null;
  for (const keyword of candidates) {
    const { name } = keyword;
    if (name.length !== end - start) continue;
    let index = 0;
    while (index < name.length && (name.charCodeAt(index) | 0x20) === (text.charCodeAt(start + index) | 0x20)) index++;
    if (index === name.length) return keyword;
  }
  return null;
}
