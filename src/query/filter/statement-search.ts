// A statement is stored as a fingerprint and literals. Most searches can be settled by the two apart,
// and many by fingerprints alone, which rollups hold.
import { type SQL, sql } from "drizzle-orm";
import { splitStatement } from "../../model/fingerprint.ts";
import { SEPARATOR } from "../../store/packing/layout.ts";
import { LITERAL_EDGE, restoreStatementSql } from "../../store/packing/short-text.ts";
import { dictionaryTables } from "../../store/tables/dictionaries.ts";
import { and, type Condition, or, passes, type TextTest } from "./condition.ts";
import { textPasses } from "./match-sql.ts";

const STATEMENT = restoreStatementSql(
  sql`(select fingerprint from ${dictionaryTables.fingerprint} where id = a.fingerprint_id)`,
  sql`a.literals`,
);

const staysInOnePiece = (search: string): boolean => !LITERAL_EDGE.test(search) && !search.includes(SEPARATOR);

const inEitherPiece = (search: string): Condition =>
  or(passes({ dimension: "fingerprint", contains: search }), { kind: "literals", search });

function mayContain(search: string): Condition {
  if (staysInOnePiece(search)) return inEitherPiece(search);
  // No word is ever cut in two by a literal.
  const words = (search.match(/\w+/g) ?? []).sort((a, b) => b.length - a.length);
  return and(...words.slice(0, 3).map(inEitherPiece));
}

/** A condition that every match meets, and the test to run on whole statements if that is not enough. */
export function planSearch(test: TextTest): { candidates: Condition; exact: SQL | null } {
  const fingerprints = test.in?.map((statement) => splitStatement(statement).fingerprint);
  const searches = [test.contains, test.startsWith, test.endsWith].filter((search): search is string =>
    Boolean(search),
  );
  const conditions = searches.map(mayContain);
  if (fingerprints || searches.length === 0) conditions.push(passes({ dimension: "fingerprint", in: fingerprints }));
  const isSettled =
    !test.in && !test.startsWith && !test.endsWith && !test.matches && staysInOnePiece(test.contains ?? "");
  return { candidates: and(...conditions), exact: isSettled ? null : textPasses(STATEMENT, test) };
}

/** Text that is more than digits and dots can only be in the literals that an index sets apart. */
export function literalsContain(search: string): { sql: SQL; isIndexed: boolean } {
  const contain = textPasses(sql`literals`, { contains: search });
  return /^[\d.]*$/.test(search)
    ? { sql: contain, isIndexed: false }
    : { sql: sql`(has_text_literals and ${contain})`, isIndexed: true };
}
