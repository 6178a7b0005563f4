import { expect, test } from "vitest";
import { readRequest } from "../../src/model/request.ts";

const TYPES = {
  dataRead: `SELECT, select, FETCH, MOVE, EXPLAIN, ANALYZE, QUERY, FIND, AGGREGATE, GET MORE, GETMORE, GetObject,
    ListBuckets, SelectObjectContent, GetBucketPolicy, GetObjectAcl, Scan, BatchGetItem`,
  dataChange: `INSERT, UPDATE, DELETE, REPLACE, mapReduce, MERGE, TRUNCATE TABLE, COPY, FIND AND MODIFY, PutObject,
    CopyObject, UploadPart, DeleteObjects, CreateMultipartUpload, AbortMultipartUpload, PutItem, LOAD DATA`,
  schemaChange: `CREATE TABLE, ALTER_TABLE, DROP INDEX, RENAME COLUMN, COMMENT, COMMENT ON TABLE, CREATE SEQUENCE,
    ALTER DOMAIN, DROP RULE, CREATE PUBLICATION, ALTER SUBSCRIPTION, CREATE STATISTICS, createCollection, CREATE, DROP,
    collMod, createIndexes, SP_RENAME, CreateBucket, DeleteBucket, DeleteTable, CREATE FOREIGN TABLE`,
  viewChange: "CREATE VIEW, DROP MATERIALIZED VIEW, CREATE OR REPLACE VIEW, COMMENT ON VIEW",
  repoChange: "CREATE DATABASE, ALTER DATABASE, dropDatabase",
  accessChange: `GRANT, REVOKE, GRANT ROLE, DENY, ALTER DEFAULT PRIVILEGES, CREATE USER, RENAME USER, ALTER LOGIN,
    ALTER ROLE, DROP GROUP, ALTER ACCOUNT, CREATE POLICY, ALTER ROW ACCESS POLICY, CREATE SECURITY INTEGRATION,
    CREATE USER MAPPING, SET PASSWORD, SET ROLE, updateUser, dropAllUsersFromDatabase, grantRolesToUser,
    sp_addrolemember, CREATE SERVER ROLE, CREATE DATABASE ROLE, PutBucketPolicy, DeleteBucketPolicy, PutObjectAcl`,
  privileged: `ALTER SYSTEM, CREATE FUNCTION, DROP PROCEDURE, CREATE EVENT TRIGGER, ALTER TYPE, CREATE EXTENSION,
    CREATE SERVER, DROP TABLESPACE, CREATE LOGFILE GROUP, CREATE COLLATION, DROP CONVERSION, CREATE TRANSFORM,
    ALTER TEXT SEARCH DICTIONARY, CREATE DATABASE LINK, BACKUP, BINLOG, CHECKPOINT, FLUSH, FLUSH PRIVILEGES, KILL, RESET,
    RESTART, SHUTDOWN`,
  queryFlow: `BEGIN, START TRANSACTION, COMMIT, ROLLBACK, SAVEPOINT, RELEASE SAVEPOINT, SAVE TRANSACTION, PREPARE,
    EXECUTE, DEALLOCATE, DECLARE CURSOR, DISCARD ALL, LISTEN, NOTIFY, abortTransaction`,
  other:
    "SHOW, SHOW USERS, SHOW CREATE USER, SHOW GRANTS, DESCRIBE USER, USE ROLE, usersInfo, killCursors, SET, VACUUM, ?",
};

test.for(Object.entries(TYPES))("statement types of the category %s", ([category, types]) => {
  const misplaced = types.split(/,\s+/).filter((statementType) => readRequest({ statementType }).category !== category);
  expect(misplaced).toEqual([]);
});

test.for([
  [{ statementType: "EXECUTE", baseStatementType: "DELETE" }, "dataChange"],
  [{ statementType: "FETCH", baseStatementType: "GRANT", cursorStatementType: "UPDATE" }, "dataChange"],
  [{ statementType: "" }, null],
  [{}, null],
])("the category of %j is that of what it runs", ([request, category]) => {
  expect(readRequest(request).category).toBe(category);
});
