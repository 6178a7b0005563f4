// A statement is stored as a template, in a dictionary, and the literals that fill the template's holes, in its row.
// This knows no dialect and is no fingerprint: wherever it cuts, the statement comes back byte for byte.
// A search relies on the rules below, so a change to them needs a new RULES_VERSION.
import { type SQL, sql } from "drizzle-orm";
import { SEPARATOR } from "./layout.ts";

export interface SplitStatement {
  /** The statement with a separator in the place of each literal. */
  template: string;
  /** Joined by separators. After a leading separator stands the whole statement instead. */
  literals: string | null;
}

/** Every literal begins and ends with one of these, and never inside a run of digits. */
const EDGE_CHARACTERS = String.raw`\d'"?/`;
const EDGE = new RegExp(`[${EDGE_CHARACTERS}]`);
const UNCUT_RUN = new RegExp(String.raw`\d+|[^${EDGE_CHARACTERS}${SEPARATOR}]+`, "g");

/** The runs of a text that a statement which holds them has wholly in its template, or wholly in one literal. */
export const uncutRunsOf = (text: string): string[] => text.match(UNCUT_RUN) ?? [];

const NOT_NUMBER_OR_ID = new RegExp(String.raw`[^\da-fA-F${SEPARATOR} .,:()$?'"+-]`);

/** Whether it holds more than numbers, dates, hexadecimal ids and lists of them do. */
export const holdsText = (literals: string): boolean => NOT_NUMBER_OR_ID.test(literals);

const LONGEST_SPLIT = 256 * 1024;

// An unclosed quote or comment runs to the end, so that no text is read twice.
const SINGLE_QUOTED = String.raw`'[^'\\]*(?:(?:''|\\[^']|\\'(?![\s,);]|$)|\\)[^'\\]*)*(?:'|$)`;
const DOUBLE_QUOTED = String.raw`"[^"\\]*(?:\\[^]?[^"\\]*)*(?:"|$)`;
// A name may end in a few digits. Many digits in a name are a serial number or a date.
const NUMBER = String.raw`\d(?:(?<!\w\d)|(?=\d{4}))(?:[\w.-]{0,64}\d)?\d*`;
const VALUE = String.raw`(?:${SINGLE_QUOTED}|${NUMBER}|\?)`;
// A list of values, or of rows of values, is one literal. Otherwise each length would make a template.
const LIST = String.raw`${VALUE}(?:\)?, ?\(?[-$]?${VALUE})*`;
const TOKEN = new RegExp(String.raw`${LIST}|${DOUBLE_QUOTED}|/\*[^]*?(?:\*/|$)`, "g");
const QUOTED = new RegExp(SINGLE_QUOTED, "g");
const COMMAND_START = /^\{ ?"\w+" ?: ?$/;

/** Between double quotes stands a name in most SQL, but a value after the colon of a JSON member or after `=`. */
function isQuotedValue(statement: string, start: number, end: number): boolean {
  const before = statement.slice(Math.max(0, start - 24), start);
  // In a MongoDB command the first member names the collection.
  return /[:=] ?$/.test(before) && statement[end] !== "." && !COMMAND_START.test(before);
}

export function splitStatement(statement: string): SplitStatement {
  if (statement.length > LONGEST_SPLIT || statement.includes(SEPARATOR)) {
    return { template: SEPARATOR, literals: SEPARATOR + statement };
  }
  let [template, copied] = ["", 0];
  let literals: string | null = null;
  const cut = (start: number, literal: string): void => {
    if (!EDGE.test(literal.charAt(literal.length - 1))) return;
    template += statement.slice(copied, start) + SEPARATOR;
    literals = literals === null ? literal : literals + SEPARATOR + literal;
    copied = start + literal.length;
  };
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(statement); match; match = TOKEN.exec(statement)) {
    const { 0: token, index: start } = match;
    if (token.startsWith('"')) {
      if (isQuotedValue(statement, start, start + token.length)) cut(start, token);
    } else if (!token.startsWith("/") || /\d/.test(token.replace(QUOTED, ""))) {
      cut(start, token);
    } else {
      // Of a comment's tags, those with digits are the ones that change, such as a trace id.
      for (const tag of token.matchAll(QUOTED)) if (/\d/.test(tag[0])) cut(start + tag.index, tag[0]);
    }
  }
  return { template: template + statement.slice(copied), literals };
}

export function restoreStatement({ template, literals }: SplitStatement): string {
  if (literals === null) return template;
  if (literals.startsWith(SEPARATOR)) return literals.slice(1);
  const values = literals.split(SEPARATOR).values();
  return template.replaceAll(SEPARATOR, () => values.next().value ?? "");
}

export const restoreStatementSql = (template: SQL, literals: SQL): SQL => sql`(case
  when ${literals} is null then ${template}
  when starts_with(${literals}, chr(31)) then substr(${literals}, 2)
  else format(replace(replace(${template}, '%', '%%'), chr(31), '%s'), variadic string_to_array(${literals}, chr(31)))
end)`;
