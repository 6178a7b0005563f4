import { DIALECTS, GENERIC } from "./dialects.ts";
import { documentFingerprint } from "./document.ts";
import { objectRequestFingerprint } from "./object-request.ts";
import { sqlFingerprint } from "./sql.ts";

// No SQL starts in these ways. ODBC's {call …} has no quote or colon after its brace.
const DOCUMENT = /^\s*(?:(?:\[\s*)?\{\s*(?:["'}]|[\w$]+\s*:)|db\s*[.[]|[A-Z][a-z][A-Za-z]*\s+\{\s*["}])/;
const OBJECT_REQUEST = /^\s*(?:GET|PUT|POST|HEAD|DELETE) +(?:\/(?!\*)|s3:\/\/|https?:\/\/)/;
const QUERY = /^[\s;]*(?:SELECT|WITH)\b/i;

/** The repo types whose statements are read alike. Any other type is read as a missing one is. */
export const REPO_TYPES_BY_SYNTAX: string[][] = [
  ...[...new Set(DIALECTS.values())].map((dialect) =>
    [...DIALECTS.keys()].filter((repoType) => DIALECTS.get(repoType) === dialect),
  ),
  ["mongodb"],
  ["s3"],
];

export const isDocument = (statement: string): boolean => DOCUMENT.test(statement);

export const isObjectRequest = (statement: string): boolean => OBJECT_REQUEST.test(statement);

function shapeOf(statement: string, repoType: string | null): string {
  const dialect = DIALECTS.get(repoType ?? "");
  if (dialect) return sqlFingerprint(statement, dialect);
  if (isDocument(statement) || (repoType === "mongodb" && !QUERY.test(statement))) {
    return documentFingerprint(statement);
  }
  if (isObjectRequest(statement) || (repoType === "s3" && !QUERY.test(statement))) {
    return objectRequestFingerprint(statement);
  }
  return sqlFingerprint(statement, GENERIC);
}

/** A statement's shape: readable text that holds none of its values. `repoType` is in lower case. */
export function fingerprintOf(statement: string, repoType: string | null): string {
  // Drivers test a connection with a statement that is only a comment. Empty text would read as no fingerprint.
  return statement && (shapeOf(statement, repoType) || ";");
}
