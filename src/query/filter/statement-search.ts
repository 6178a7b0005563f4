// A statement is stored as a template and literals. Most searches can be settled by the two apart,
// and many by templates alone, which rollups hold.
import { type SQL, sql } from "drizzle-orm";
import { ceilTo, floorTo, HOUR, type Span } from "../../model/time.ts";
import { holdsText, restoreStatementSql, splitStatement, uncutRunsOf } from "../../store/packing/statement-template.ts";
import { dictionaryTables } from "../../store/tables/dictionaries.ts";
import { literalBlocks, SHORTEST_BLOCK_SEARCH } from "../../store/tables/literal-blocks.ts";
import { periodsWithin } from "../../store/tables/spans.ts";
import { and, type Condition, or, passes, type TextTest } from "./condition.ts";
import { textPasses } from "./match-sql.ts";

const STATEMENT = restoreStatementSql(
  sql`(select template from ${dictionaryTables.template} where id = a.template_id)`,
  sql`a.literals`,
);

const MOST_RUNS = 2;
/** Nearly every statement holds a shorter run, so looking for one would cost more than it saves. */
const SHORTEST_RUN = 3;

const isOneRun = (search: string): boolean => uncutRunsOf(search)[0] === search;

const inTemplateOrLiterals = (search: string): Condition =>
  or(passes({ dimension: "template", contains: search }), { kind: "literals", search });

function mayContain(search: string): Condition {
  if (isOneRun(search)) return inTemplateOrLiterals(search);
  const runs = uncutRunsOf(search).filter((run) => run.length >= SHORTEST_RUN);
  const longest = runs.sort((a, b) => b.length - a.length).slice(0, MOST_RUNS);
  return and(...longest.map(inTemplateOrLiterals));
}

/** A condition that every match meets, and the test to run on whole statements if that is not enough. */
export function planSearch(test: TextTest): { candidates: Condition; exact: SQL | null } {
  const templates = test.in?.map((statement) => splitStatement(statement).template);
  const searches = [test.contains, test.startsWith, test.endsWith].filter((search): search is string =>
    Boolean(search),
  );
  const conditions = searches.map(mayContain);
  if (templates || searches.length === 0) conditions.push(passes({ dimension: "template", in: templates }));
  const isSettled =
    !test.in && !test.startsWith && !test.endsWith && !test.matches && (!test.contains || isOneRun(test.contains));
  return { candidates: and(...conditions), exact: isSettled ? null : textPasses(STATEMENT, test) };
}

/** Words can only be in the literals that an index sets apart. Digits are looked for in the blocks of literals first. */
export function literalsContain(search: string): { sql: SQL; shortcut: "index" | "blocks" | null } {
  const contain = textPasses(sql`literals`, { contains: search });
  if (holdsText(search)) return { sql: sql`(has_text_literals and ${contain})`, shortcut: "index" };
  return { sql: contain, shortcut: /^\d+$/.test(search) && search.length >= SHORTEST_BLOCK_SEARCH ? "blocks" : null };
}

/** Gives them as `id`, counted from 1970. */
export function minutesThatMayHold(digits: string, { from, to }: Span): SQL {
  const hours = periodsWithin(1, [{ from: floorTo(from, HOUR), to: ceilTo(to, HOUR) }]);
  return sql`select minute as id from ${literalBlocks} where ${hours} and (is_incomplete or strpos(literals, ${digits}) > 0)`;
}
