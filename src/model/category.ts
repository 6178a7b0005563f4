const DDL = "(?:CREATE|ALTER|DROP|RENAME|COMMENT)";

// The first match wins. Types are matched without separators: sidecars log "GET MORE" and "GETMORE" alike.
const RULES: [category: string, pattern: RegExp][] = (
  [
    ["accessChange", "^(?:GRANT|REVOKE)|^(?:PUT|DELETE).*(?:POLICY|ACL)$"],
    ["accessChange", "(?:USER|LOGIN|ROLE|GROUP|ACCOUNT)S?(?:MAPPING|FROMDATABASE)?$"],
    ["privileged", "^(?:ALTERSYSTEM|BACKUP|CHECKPOINT|FLUSH|KILL|RESET|RESTART|SHUTDOWN)"],
    ["privileged", `^${DDL}.*(?:FUNCTION|PROCEDURE|ROUTINE|PACKAGE|TRIGGER|TYPE|EXTENSION|SERVER|TABLESPACE)`],
    ["privileged", `^${DDL}.*(?:LANGUAGE|OPERATOR|AGGREGATE|CAST|EVENT|WRAPPER|ACCESSMETHOD)`],
    ["viewChange", `^${DDL}.*VIEW`],
    ["repoChange", `^${DDL}.*DATABASE`],
    ["schemaChange", `^${DDL}.*(?:TABLE|COLUMN|INDEX|SCHEMA|SEQUENCE|DOMAIN|RULE|PUBLICATION|SUBSCRIPTION)`],
    ["schemaChange", `^${DDL}.*(?:COLLECTION|BUCKET)|^DELETEBUCKET$`],
    ["dataChange", "^(?:INSERT|UPDATE|MERGE|TRUNCATE|COPY|UPLOAD|FINDANDMODIFY)|^DELETE(?!BUCKET)"],
    ["dataChange", "^PUT(?:OBJECT|$)|^(?:CREATE|COMPLETE|ABORT)MULTIPARTUPLOAD"],
    ["queryFlow", "^(?:BEGIN|STARTTRANSACTION|COMMIT|ROLLBACK|PREPARE|EXECUTE|DEALLOCATE|DECLARE|DISCARD)"],
    ["queryFlow", "^(?:LISTEN|UNLISTEN|NOTIFY|RELEASE$)|SAVEPOINT"],
    ["dataRead", "^(?:SELECT|FETCH|MOVE|EXPLAIN|ANALYZE|QUERY|FIND|AGGREGATE|GET|LIST)"],
  ] as const
).map(([category, pattern]) => [category, new RegExp(pattern)]);

/** `statementType` is in upper case. */
export function categoryOf(statementType: string | null): string | null {
  if (statementType === null) return null;
  const words = statementType.slice(0, 200).replace(/[^A-Z]/g, "");
  return RULES.find(([, pattern]) => pattern.test(words))?.[0] ?? "other";
}
