import { describe, expect, test } from "vitest";
import { DIALECTS } from "../../../src/model/fingerprint/dialects.ts";
import { fingerprintOf } from "../../../src/model/fingerprint/fingerprint.ts";
import { REDACTION_MARKER } from "../../../src/model/fingerprint/redaction.ts";

const EVERY_TYPE = [...DIALECTS.keys(), "cockroachdb", null];
const MYSQL = ["mysql", "mariadb", "galera"];

/** Every statement has the fingerprint given first, and so does that fingerprint itself. */
function expectShape(repoTypes, [fingerprint, ...statements]) {
  for (const repoType of repoTypes) {
    for (const statement of [fingerprint, ...statements]) {
      expect(fingerprintOf(statement, repoType), `${repoType}: ${statement}`).toBe(fingerprint);
    }
  }
}

describe("in every dialect", () => {
  const values = [
    ...["1", "-1", "+ 1", "- -1", "1.5", ".5", "5.", "2e-3", "1E+10", "0xFF", "0b101", "TRUE", "false", "NULL"],
    ...["'x'", "''", "'it''s'", "'-- /* ?'", "N'x'", "x'ff'", "B'01'", String.raw`E'it\'s'`, "U&'d'", "_utf8mb4'x'"],
    ...["?", "?2", "$1", "-$12", ":name", ":1", "@p1", "%s", "%(name)s", REDACTION_MARKER],
  ];
  test.for([
    "SELECT a FROM t WHERE b = # AND c < #",
    "SELECT #, a - #, f(#) FROM t LIMIT #",
    "UPDATE t SET a = CASE WHEN b THEN # ELSE # END WHERE c BETWEEN # AND #",
    "INSERT INTO s.t (a, b) VALUES (#, #)",
  ])("any value can stand in %s", (template) => {
    expectShape(
      EVERY_TYPE,
      ["?", ...values].map((value) => template.replaceAll("#", () => value)),
    );
  });

  test.for([
    ["SELECT a, b FROM t WHERE c = ?", "select a,b\n\tfrom t where c=-1;", " SeLeCt a , b FROM t WHERE c =1 ; ; "],
    [
      "SELECT a FROM t",
      "/* it's */ SELECT a -- it's\nFROM/**/t /*traceparent='00-ab-01'*/;",
      "SELECT /*+ x */ a FROM t",
    ],
    ["SELECT count(*) FROM t", "select COUNT ( * ) from t", "Select Count(*) From t"],
    ["VACUUM freeze t", "vacuum FREEZE t"],
    ["SELECT CAST(a AS varchar(?)) FROM t", "select cast(a as VarChar (10)) from t"],
    [
      "DELETE FROM t WHERE a NOT IN (?)",
      "DELETE FROM t WHERE a not in(1,-2,'x',NULL)",
      "DELETE FROM t WHERE a NOT IN ()",
    ],
    ["SELECT ? WHERE (a, b) IN ((?, ?))", "SELECT 1 WHERE (a,b) IN ((1,2),(3,4),(5,6))"],
    ["SELECT ? WHERE a IN (lower(?))", "SELECT 1 WHERE a IN (LOWER('a'), LOWER('b'))"],
    ["INSERT INTO t (a, b) VALUES (?, now())", "insert into t(a,b)values(1,now()),(2,NOW()) ,(NULL, now());"],
    ["INSERT INTO t VALUES (?) RETURNING a, a", "INSERT INTO t VALUES (1), (2) RETURNING a, a"],
    ["INSERT INTO t VALUES ROW(?, ?)", "INSERT INTO t VALUES ROW(1, 2), ROW(3, 4)"],
    ["SELECT * FROM (VALUES (?, ?)) AS v(a, b)", "SELECT * FROM (VALUES (1, 'a'), (2, 'b')) AS v (a, b)"],
    ["SELECT ? WHERE a IN (VALUES (?))", "SELECT 1 WHERE a IN (VALUES (1), (2))"],
    ["SELECT ? WHERE a IN (SELECT b, b FROM t)", "SELECT 1 WHERE a IN (select b,b from t)"],
    ["BEGIN; SELECT ?; COMMIT", "begin;select 1;;commit;"],
    ["SAVEPOINT ?", "savepoint active_record_1", 'SAVEPOINT "s1403_x12"', "SAVEPOINT `trx2`", "SAVEPOINT sa_1;"],
    ["RELEASE SAVEPOINT ?", "release savepoint a", 'RELEASE SAVEPOINT "b-1"'],
    ["RELEASE ?", "RELEASE a"],
    ["ROLLBACK TO SAVEPOINT ?", "rollback to savepoint a"],
    ["ROLLBACK WORK TO ?", "rollback work to a"],
    ["SAVE TRANSACTION ?", "save transaction a"],
    ["SELECT ?", "SELECT 'cut off in the midd", 'SELECT "cut off', "SELECT 1 /* cut off"],
    ["CREATE USER u IDENTIFIED BY VALUES ?", "create user u identified by values 'S:01'"],
    ["CREATE USER u IDENTIFIED BY PASSWORD ?", "create user u identified by password '*01'"],
    ["CREATE USER u IDENTIFIED BY random PASSWORD", "create user u identified by RANDOM password"],
    ["SELECT t.*, excluded.a FROM UNNEST(?), DUAL", "select t . *, EXCLUDED.a from unnest ($1), dual"],
    ["{ CALL p(?, ?) }", "{call p(1,'a')}"],
    [";", " ; ", "-- ping"],
  ])("%j is the shape of its variants", (shapes) => expectShape(EVERY_TYPE, shapes));

  test.for([
    ["SELECT a FROM t1", "SELECT a FROM t2", "SELECT a FROM T1", "SELECT a FROM s.t1", "SELECT a1 FROM t1"],
    ["SELECT a FROM logs_2024_01", "SELECT a FROM logs_2024_02", "SELECT a, a FROM logs_2024_01"],
    ["SELECT * FROM a, Data", "SELECT * FROM a, data", "SELECT * FROM a, DATA"],
    ["SELECT `a 1` FROM t", "SELECT `a 2` FROM t", "SELECT `a  1` FROM t"],
    ["SELECT a - 1", "SELECT a + 1", "SELECT a * 1", "SELECT a % 1", "SELECT a, 1", "SELECT -a", "SELECT a"],
    ["SELECT f(a) -1", "SELECT f(a) +1", "SELECT 2 -1", "SELECT 2 +1", "SELECT key -1", "SELECT key +1"],
    ["SELECT CURRENT_DATE - 1", "SELECT CURRENT_DATE + 1", "SELECT a %s", "SELECT a %d"],
    [
      "a = 1",
      "a < 1",
      "a <= 1",
      "a <> 1",
      "a <=> 1",
      "a IN (1)",
      "a NOT IN (1)",
      "a IN (b)",
      "a IN (b, c)",
      "a LIKE 1",
    ],
    ["a IS NULL", "a IS NOT NULL", "a = NULL", "a IS TRUE", "a IS FALSE", "a IS NOT TRUE"],
    ["SELECT f(1)", "SELECT f(1, 2)", "INSERT INTO t VALUES (1)", "INSERT INTO t VALUES (1, 2)"],
    ["INSERT INTO t VALUES (1), (2)", "INSERT INTO t VALUES (1), ((SELECT a FROM u))"],
    ["SELECT password FROM t", "SELECT secret FROM t", "UPDATE t SET password = a", "UPDATE t SET password = b"],
    ["ALTER TABLE t DROP password CASCADE", "ALTER TABLE t DROP password RESTRICT"],
    ["CREATE TABLE t (password bytea)", "CREATE TABLE t (password citext)"],
    ["EXPLAIN SELECT * FROM t WHERE api_key = a", "EXPLAIN SELECT * FROM t WHERE api_key = b"],
    ["ALTER USER a PASSWORD EXPIRE", "ALTER USER a PASSWORD 'x'", "ALTER USER b PASSWORD 'x'"],
  ])("%j differs from its neighbours", (statements) => {
    for (const repoType of EVERY_TYPE) {
      const fingerprints = statements.map((statement) => fingerprintOf(statement, repoType));
      expect([...new Set(fingerprints)], String(repoType)).toEqual(fingerprints);
    }
  });

  test.for([
    "ALTER USER u IDENTIFIED BY #",
    "ALTER USER u IDENTIFIED BY # REPLACE # ACCOUNT UNLOCK",
    "COPY INTO t FROM ? credentials = (aws_key_id = # aws_secret_key = #)",
    "CREATE USER u IDENTIFIED WITH caching_sha2_password BY #, v IDENTIFIED BY #",
    "CREATE USER u IDENTIFIED WITH mysql_native_password AS #",
    "CREATE USER u IDENTIFIED VIA ed25519 USING PASSWORD(#)",
    "CREATE secret s type = PASSWORD username = ? secret_string = #",
    "CREATE DATABASE link l CONNECT TO u IDENTIFIED BY # USING ?",
    "GRANT CONNECT TO u, v IDENTIFIED BY #, #",
    "SET ROLE r IDENTIFIED BY #",
    "CREATE ROLE u WITH LOGIN ENCRYPTED PASSWORD #",
    "CREATE USER u PASSWORD # valid UNTIL ?",
    "ALTER LOGIN u WITH PASSWORD = # old_password = #",
    "ALTER USER u SET PASSWORD = #",
    "SET PASSWORD = #",
    "SET PASSWORD FOR u = #",
    "SET PASSWORD FOR u = PASSWORD(#)",
    "CREATE credential c WITH identity = ?, secret = #",
    "CREATE stage s credentials = (aws_key_id = # aws_secret_key = #)",
    "change master TO master_password = #",
    "EXEC sp_password #, #",
    "EXEC p @password = #",
    "SELECT ?; ALTER USER u IDENTIFIED BY #",
    "BEGIN EXECUTE IMMEDIATE ?; ALTER USER u IDENTIFIED BY #; END",
    "CONNECT u / #",
  ])("no password stays in %s", (template) => {
    const passwords = ["?", "hunter2", "Hunter_2$#x", "2hunter", "hun-ter!@2", "'hun ter'", '"hun ter"', "password"];
    expectShape(
      EVERY_TYPE,
      passwords.map((password) => template.replaceAll("#", () => password)),
    );
  });
});

describe("quoting follows the repo's type", () => {
  test.for([
    [["postgresql", "oracle", "sqlserver", "dremio", "denodo", null], "SELECT ?, a", String.raw`SELECT 'C:\', a`],
    [[...MYSQL, "redshift", "snowflake"], "SELECT ?, a", String.raw`SELECT 'x\', y', a`, String.raw`SELECT 'x\\', a`],
    [["postgresql", "redshift", "snowflake", null], "SELECT ?, ?", "SELECT $$a 'b$$, $body$ $$ $body$"],
    [["postgresql", "oracle", "snowflake", null], 'SELECT "a ""1" FROM "T"'],
    [["postgresql", "sqlserver"], "SELECT a", "SELECT /* x /* y */ it's */ a"],
    [["mysql", "oracle", "snowflake"], "SELECT a", "SELECT /* x /* y */ a"],
    [["postgresql"], "SELECT a = ANY(ARRAY[?])", "SELECT a = ANY (ARRAY[1, 2])", "select a=any(array [])"],
    [["postgresql"], "SELECT ARRAY[[?]], a[?:?], a[b:c]", "SELECT ARRAY[[1,2],[3,4]], a[1 : 2], a[b:c]"],
    [["postgresql"], "SELECT ? WHERE a IN (?::uuid)", "SELECT 1 WHERE a IN ($1::UUID, $2 :: uuid)"],
    [
      ["postgresql"],
      "SELECT a ->> ?, a #> ?, a ?| ARRAY[?], a @> ?",
      "SELECT a->>'b', a#>'{c}', a?|array['d'], a@>'1'",
    ],
    [["postgresql"], "SELECT ?, date ?, INTERVAL ?", "SELECT 1_000, DATE '2024-01-01', interval '1 day'"],
    [["postgresql"], "CREATE TABLE t (a int NOT NULL, b text NULL DEFAULT ?)"],
    [MYSQL, "SELECT ?, `a` FROM t", String.raw`SELECT "x\" y", ${"`a`"} FROM t # it's`],
    [MYSQL, 'SELECT "t"."a" FROM "t" WHERE trim(? FROM ?)', 'SELECT "t"."a" FROM "t" WHERE TRIM("x" FROM "y")'],
    [MYSQL, "SELECT a - ?, 2fa, @v, @@version", "SELECT a--1, 2fa, @v, @@version"],
    [
      MYSQL,
      "SELECT /*!40001 sql_no_cache */ a /*!50000 UNION SELECT ? */",
      "SELECT/*!40001 SQL_NO_CACHE*/a/*!50000union select 'x'*/",
    ],
    [MYSQL, "CREATE USER ?@? IDENTIFIED BY ?", "CREATE USER 'ann'@'%' IDENTIFIED BY 'x'"],
    [
      MYSQL,
      "INSERT INTO t VALUES (?) ON DUPLICATE KEY UPDATE a = VALUES (a), b = ?",
      "INSERT INTO t VALUES (1),(2) ON DUPLICATE KEY UPDATE a=VALUES(a),b=1",
    ],
    [
      ["sqlserver"],
      "SELECT TOP (?) [it's 1]]], ? FROM #t WHERE a IN (?)",
      "select top(5) [it's 1]]], $1.50 from #t where a in (@a, @__b_1)",
    ],
    [
      ["sqlserver"],
      "EXEC dbo.p @a = ?, @b = ?; SELECT @@rowcount FROM @t",
      "exec dbo.p @a=N'x',@b=@P2;select @@ROWCOUNT from @t",
    ],
    [["sqlserver"], "SELECT ? SAVE TRAN ?", "SELECT 1 SAVE TRAN a"],
    [["snowflake"], "put file: / / / tmp / a @s", "PUT file:///tmp/a @s"],
    [["sqlserver"], "ROLLBACK TRAN ?", "rollback tran [a]"],
    [["oracle", null], "SELECT ?, ?, ? FROM v$session@link", "SELECT q'[it's]', nQ'!'!', 1.5f FROM v$session@link"],
    [["snowflake"], "SELECT v:a.b::string, [?] FROM t", "SELECT v:a.b::STRING, [1, 2] FROM t // it's"],
    [["snowflake"], "SELECT $1, t.$2 FROM @stage t"],
  ])("%j: %s", ([repoTypes, ...shapes]) => expectShape(repoTypes, shapes));
});
