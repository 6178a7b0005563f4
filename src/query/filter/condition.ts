import type { Span } from "../../model/time.ts";
import type { NumberColumn } from "../../store/tables/activities.ts";
import { DIMENSIONS, type DimensionName } from "../vocabulary/dimensions.ts";

/** A value passes if it is not missing and meets every operator given. */
export interface TextTest {
  in?: string[];
  contains?: string;
  startsWith?: string;
  endsWith?: string;
  /** A PostgreSQL regular expression. */
  matches?: string;
  /** Address ranges. */
  networks?: string[];
}

export type NumberTest = Partial<Record<"eq" | "gt" | "gte" | "lt" | "lte", number | null>>;

export interface DimensionTest extends TextTest {
  dimension: DimensionName;
}

/** A condition is true or false for each activity. Unlike in SQL, it is never unknown. */
export type Condition =
  | { kind: "and" | "or"; of: Condition[] }
  | { kind: "not"; of: Condition }
  /** One entry of a dictionary passes all the tests. */
  | { kind: "entry"; tests: DimensionTest[] }
  | { kind: "clock"; test: DimensionTest; timeZone: string }
  | { kind: "time"; span: Span }
  | { kind: "number"; column: NumberColumn; test: NumberTest }
  | { kind: "statement"; test: TextTest }
  | { kind: "literals"; search: string };

export const and = (...of: Condition[]): Condition => ({ kind: "and", of });
export const or = (...of: Condition[]): Condition => ({ kind: "or", of });
export const not = (of: Condition): Condition => ({ kind: "not", of });

export function passes(test: DimensionTest, timeZone = "UTC"): Condition {
  return DIMENSIONS[test.dimension].source === "clock"
    ? { kind: "clock", test, timeZone }
    : { kind: "entry", tests: [test] };
}

/** For each list, one and the same entry passes all of that list's tests. */
export function sameEntry(tests: DimensionTest[]): Condition[] {
  const sources = new Set(tests.map(({ dimension }) => DIMENSIONS[dimension].source));
  return [...sources].map((source) => ({ kind: "entry", tests: testsOn(source, tests) }));
}

export function testsOn(source: string, tests: DimensionTest[]): DimensionTest[] {
  return tests.filter(({ dimension }) => DIMENSIONS[dimension].source === source);
}
