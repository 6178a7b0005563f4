import { DIALECTS, GENERIC } from "./dialects.ts";
import { documentFingerprint } from "./document.ts";
import { objectRequestFingerprint } from "./object-request.ts";
import { sqlFingerprint } from "./sql.ts";

// No SQL starts in these ways. ODBC's {call …} has no quote or colon after its brace.
const DOCUMENT = /^\s*(?:(?:\[\s*)?\{\s*(?:["']|[\w$]+\s*:)|db\s*[.[]|[A-Z][a-z][A-Za-z]*\s+\{\s*["}]|\{\s*\})/;
const OBJECT_REQUEST = /^\s*(?:GET|PUT|POST|HEAD|DELETE) +(?:\/(?!\*)|s3:\/\/|https?:\/\/)/;
const QUERY = /^[\s;]*(?:SELECT|WITH)\b/i;

/** A statement's shape: readable text that holds none of its values. `repoType` is in lower case. */
export function fingerprintOf(statement: string, repoType: string | null): string {
  const dialect = DIALECTS.get(repoType ?? "");
  if (dialect) return sqlFingerprint(statement, dialect);
  if (DOCUMENT.test(statement) || (repoType === "mongodb" && !QUERY.test(statement))) {
    return documentFingerprint(statement);
  }
  if (OBJECT_REQUEST.test(statement) || (repoType === "s3" && !QUERY.test(statement))) {
    return objectRequestFingerprint(statement);
  }
  return sqlFingerprint(statement, GENERIC);
}
