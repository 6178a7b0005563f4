import { sql } from "drizzle-orm";
import type { Violation } from "../../model/blocks.ts";
import { intArray, intLiteral, unionAll } from "../../store/db/sql.ts";
import { dictionaryTables } from "../../store/tables/dictionaries.ts";
import { type ActivitySet, commonFilter } from "../filter/activity-set.ts";
import { testsOn } from "../filter/condition.ts";
import { entryPasses } from "../filter/match-sql.ts";
import type { Reader } from "../run/reader.ts";
import { FORMS, type Page, type PageArguments, type Position, toPage, windowOf } from "./page.ts";
import { readRecords } from "./read-records.ts";
import { type StoredActivity, toStoredActivity } from "./stored-activity.ts";

export interface StoredViolation extends Violation {
  activity: StoredActivity;
  /** Its place among the activity's violations. */
  index: number;
}

export const violationsOf = (activity: StoredActivity): StoredViolation[] =>
  activity.violations.map((violation, index) => ({ ...violation, activity, index }));

const ORDERING = { name: "violations", forms: [FORMS.time, FORMS.key, FORMS.index] };
const positionOf = ({ activity, index }: StoredViolation): Position => [`${activity.time}`, activity.key, index];

/** The entries that each set's filter chooses in the violation lists given, as "set id index". */
async function chosenEntries(reader: Reader, sets: ActivitySet[], ids: number[][]): Promise<Set<string>> {
  const selects = sets.map((set, position) => {
    const tests = testsOn("violation", commonFilter([set]).entryTests);
    return sql`select concat_ws(' ', ${intLiteral(position)}, id, entry) as name from ${dictionaryTables.violation}
      where id = any(${intArray(ids[position] ?? [])}) and ${entryPasses("violation", tests)}`;
  });
  return new Set((await reader.run<{ name: string }>("violations", unionAll(selects))).map(({ name }) => name));
}

/** Newest first, and within an activity as logged. */
export async function readViolationPages(
  reader: Reader,
  sets: ActivitySet[],
  page: PageArguments,
): Promise<Page<StoredViolation>[]> {
  const window = windowOf(page, ORDERING);
  // Each activity read has a violation to list, except perhaps the one that the cursor stands in.
  const lists = await readRecords(
    reader,
    sets,
    { number: null, direction: "DESC" },
    { ...window, take: window.take + 1 },
    { where: sql`a.violation_id <> 0`, isInclusive: true },
  );
  const chosen = await chosenEntries(
    reader,
    sets,
    lists.map((rows) => rows.map((row) => row.violation_id)),
  );

  const offsetFrom = (cursor: Position | null, { activity, index }: StoredViolation): number | undefined =>
    cursor?.[0] === `${activity.time}` && cursor[1] === activity.key ? index - Number(cursor[2]) : undefined;
  const isInWindow = (violation: StoredViolation): boolean =>
    (offsetFrom(window.after, violation) ?? 1) > 0 && (offsetFrom(window.before, violation) ?? -1) < 0;

  return lists.map((rows, set) => {
    const violations = rows.flatMap((row) => {
      const listed = violationsOf(toStoredActivity(row)).filter(
        (violation) => chosen.has(`${set} ${row.violation_id} ${violation.index}`) && isInWindow(violation),
      );
      return window.isBackward ? listed.reverse() : listed;
    });
    return toPage(violations, window, page, ORDERING, positionOf);
  });
}
