import { type SQL, sql } from "drizzle-orm";
import type { Span } from "../../model/time.ts";
import { allOf, anyOf, column, intLiteral } from "../../store/db/sql.ts";
import { activities, type NumberColumn } from "../../store/tables/activities.ts";
import { binOf } from "../../store/tables/histogram.ts";
import { timeWithin } from "../../store/tables/spans.ts";
import { scaleOf } from "../vocabulary/measures.ts";
import type { NumberTest } from "./condition.ts";
import type { Lookups } from "./lookups.ts";
import { numberPasses } from "./match-sql.ts";
import type { Predicate } from "./predicate.ts";

const ROUNDING_MARGIN = 1e-9;

/** The sample decides only how the records are read, never the answer. */
const SAMPLE_SIZE = 500;
/** Where more than this share is to be read, the index of bins saves nothing, and each bin costs time to compute. */
const LARGEST_INDEXED_PERCENT = 25;

/** Bounds on a number's bin follow from its test, and let the server use the index of bins. */
export function numberPredicate(number: NumberColumn, test: NumberTest, span: Span, lookups: Lookups): () => Predicate {
  const value = sql`a.${column(number)}`;
  const scale = scaleOf(number);
  const passes = numberPasses(scale === 1 ? value : sql`${value} / ${intLiteral(scale)}`, test);
  const given = (...bounds: (number | null | undefined)[]): number[] =>
    bounds.filter((bound) => typeof bound === "number");
  const [lowest, highest] = [
    Math.max(...given(test.eq, test.gte, test.gt)),
    Math.min(...given(test.eq, test.lte, test.lt)),
  ];

  /** Holds for every value on that side of the bound, and for a few more. */
  const binIs = (operator: "<=" | ">=", bound: number): SQL[] => {
    if (!Number.isFinite(bound)) return [];
    const widened = bound * scale * (1 + (operator === "<=" ? 1 : -1) * Math.sign(bound) * ROUNDING_MARGIN);
    const finite = Math.max(-Number.MAX_VALUE, Math.min(widened, Number.MAX_VALUE));
    return [sql`${binOf(value)} ${sql.raw(operator)} ${binOf(sql`${finite}::float8`)}`];
  };

  const sample = sql`select ${column(number)} from ${activities} where ${timeWithin([span])} order by "time" limit ${intLiteral(SAMPLE_SIZE)}`;
  const found = lookups.ask(
    [number, test, `${span.from}`, `${span.to}`],
    sql`select coalesce(100 * avg((${passes})::int), 0)::int as id from (${sample}) as a`,
  );
  return () => {
    const [percent = 0] = found() ?? [];
    if (percent <= LARGEST_INDEXED_PERCENT) {
      return { sql: allOf([passes, ...binIs(">=", lowest), ...binIs("<=", highest)]), needs: ["records"] };
    }
    if (100 - percent > LARGEST_INDEXED_PERCENT) return { sql: passes, needs: ["records"] };
    const fails = sql`(not ${passes} and ${anyOf([...binIs("<=", lowest), ...binIs(">=", highest)])})`;
    return { sql: passes, needs: ["records"], rareFailures: { number, sql: fails } };
  };
}
