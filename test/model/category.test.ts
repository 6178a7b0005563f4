import { expect, test } from "vitest";
import { readRequest } from "../../src/model/request.ts";

const TYPES = {
  dataRead: ["SELECT", "select", "EXPLAIN", "FIND", "GET MORE", "GETMORE", "GetObject", "ListBuckets"],
  dataChange: ["INSERT", "UPDATE", "DELETE", "TRUNCATE TABLE", "findAndModify", "PutObject", "DeleteObject"],
  schemaChange: ["CREATE TABLE", "ALTER_TABLE", "DROP INDEX", "createCollection", "DeleteBucket"],
  viewChange: ["CREATE VIEW", "DROP MATERIALIZED VIEW"],
  repoChange: ["CREATE DATABASE", "dropDatabase"],
  accessChange: ["GRANT", "REVOKE", "CREATE USER", "ALTER ROLE", "dropAllUsersFromDatabase", "PutBucketPolicy"],
  privileged: ["ALTER SYSTEM", "KILL", "CREATE FUNCTION", "DROP TABLESPACE", "CREATE EXTENSION"],
  queryFlow: ["BEGIN", "START TRANSACTION", "COMMIT", "ROLLBACK", "PREPARE", "RELEASE SAVEPOINT"],
  other: ["SHOW", "SET", "?"],
};

test.for(Object.entries(TYPES).flatMap(([category, types]) => types.map((type) => [type, category])))(
  "%s is %s",
  ([statementType, category]) => expect(readRequest({ statementType }).category).toBe(category),
);

test.for([
  [{ statementType: "EXECUTE", baseStatementType: "DELETE" }, "dataChange"],
  [{ statementType: "FETCH", baseStatementType: "GRANT", cursorStatementType: "UPDATE" }, "dataChange"],
  [{ statementType: "" }, null],
  [{}, null],
])("the category of %j is that of what it runs", ([request, category]) => {
  expect(readRequest(request).category).toBe(category);
});
