import { isIP } from "node:net";
import { ApiError, badInput } from "../../model/errors.ts";
import { storable } from "../../model/values.ts";
import { checkTimeZone } from "../time/calendar.ts";
import { parseInstant } from "../time/instant.ts";
import { checkDimension, DIMENSIONS, type DimensionName, PUBLIC_DIMENSIONS } from "../vocabulary/dimensions.ts";
import { NUMBER_FIELDS, type NumberField } from "../vocabulary/measures.ts";
import { type Rules, requireStatementsScope } from "../vocabulary/rules.ts";
import { type ActivitySet, asCondition } from "./activity-set.ts";
import { valueMeant } from "./closed-sets.ts";
import { type Condition, type NumberTest, not, or, passes, type TextTest } from "./condition.ts";
import { fingerprintPasses } from "./fingerprint-filter.ts";

type Optional<T> = { [Key in keyof T]?: T[Key] | null };

export const FLAGS = ["isSensitive", "isError", "policyViolated", "blocked"] as const;
type Flag = (typeof FLAGS)[number];

export type StringFilter = Optional<{
  eq: string;
  in: string[];
  contains: string;
  startsWith: string;
  endsWith: string;
  matches: string;
  isNull: boolean;
}>;

/** An instant in any form that parseInstant reads. It is not parsed until the request's "now" is known. */
export type InstantInput = string | number;

/** An ActivityFilter as the API receives it. */
export interface Filter
  extends Optional<Record<Exclude<DimensionName, Flag> | "statement", StringFilter>>,
    Optional<Record<Flag, boolean>>,
    Optional<Record<NumberField, NumberTest>> {
  from?: InstantInput | null;
  to?: InstantInput | null;
  timeZone?: string | null;
  clientNetwork?: string[] | null;
  and?: Filter[] | null;
  or?: Filter[] | null;
  not?: Filter | null;
}

const isGiven = <T>(value: T): value is NonNullable<T> => value !== null && value !== undefined;

export const innerFilters = ({ and, or, not }: Filter): Filter[] => [
  ...(and ?? []),
  ...(or ?? []),
  ...(not ? [not] : []),
];

/** Each listed value counts as one, and so does each character of a pattern. */
function sizeOf(condition: unknown): number {
  if (Array.isArray(condition)) return condition.length || 1;
  const { in: values, matches } = condition as StringFilter;
  return (values?.length ?? 0) + (matches?.length ?? 0) || 1;
}

function ownSize(filter: Filter): number {
  const own = Object.entries(filter).filter(([key, value]) => isGiven(value) && !["and", "or", "not"].includes(key));
  const size = own.reduce((sum, [, condition]) => sum + sizeOf(condition), 0);
  // An empty filter counts as one, so that a list of them has a limit too.
  return innerFilters(filter).length > 0 ? size : Math.max(1, size);
}

/** It goes level by level, because recursion would overflow the stack on a filter that is far too deep. */
function extentOf(filter: Filter): { size: number; depth: number } {
  let [size, depth] = [0, -1];
  for (let level = [filter]; level.length > 0; level = level.flatMap(innerFilters)) {
    size += level.reduce((sum, each) => sum + ownSize(each), 0);
    depth++;
  }
  return { size, depth };
}

function checkSize(filter: Filter, { limits }: Rules): void {
  const { size, depth } = extentOf(filter);
  if (depth > limits.filterDepth) {
    throw new ApiError(
      "LIMIT_EXCEEDED",
      `The filter nests ${depth} levels deep; the limit on filter depth is ${limits.filterDepth}.`,
    );
  }
  if (size > limits.filterSize) {
    throw new ApiError(
      "LIMIT_EXCEEDED",
      `The filter has ${size} conditions and values; the limit on filter size is ${limits.filterSize}.`,
    );
  }
}

/** A value of `eq` or `in`, in the form in which the dimension's values are stored. */
export function storedForm(dimension: DimensionName, given: string): string {
  const value = valueMeant(dimension, storable(given));
  return DIMENSIONS[dimension].normalize?.(value) ?? value;
}

function checkPattern(pattern: string, { patternFaults }: Rules): string {
  const fault = patternFaults?.get(pattern);
  if (fault) throw badInput("matches", pattern, `a PostgreSQL regular expression (${fault})`);
  return pattern;
}

/** Gives null if the filter has no operator that tests a value. */
function readTextTest(filter: StringFilter, rules: Rules, normal: (value: string) => string): TextTest | null {
  const test: TextTest = {};
  if (isGiven(filter.in)) test.in = filter.in.map(normal);
  if (isGiven(filter.eq)) test.in = [normal(filter.eq)].filter((value) => test.in?.includes(value) ?? true);
  if (isGiven(filter.contains)) test.contains = storable(filter.contains);
  if (isGiven(filter.startsWith)) test.startsWith = storable(filter.startsWith);
  if (isGiven(filter.endsWith)) test.endsWith = storable(filter.endsWith);
  if (isGiven(filter.matches)) test.matches = storable(checkPattern(filter.matches, rules));
  return Object.keys(test).length > 0 || filter.isNull === false ? test : null;
}

function checkNetwork(network: string): string {
  const [, address = "", bits = 0] = /^([\da-fA-F:.]+)(?:\/(0|[1-9]\d{0,2}))?$/.exec(network) ?? [];
  if (isIP(address) && Number(bits) <= (isIP(address) === 4 ? 32 : 128)) return network;
  throw badInput("A clientNetwork", network, "an address or a range such as 10.0.0.0/8");
}

function readLevel(filter: Filter, rules: Rules, outerZone: string): ActivitySet {
  const timeZone = checkTimeZone(filter.timeZone ?? outerZone);
  const instant = (value: InstantInput | null | undefined): bigint | null =>
    isGiven(value) ? parseInstant(value, rules.now) : null;
  const set: ActivitySet = {
    entryTests: [],
    conditions: [],
    pins: [],
    from: instant(filter.from),
    to: instant(filter.to),
  };
  const { entryTests, conditions } = set;

  for (const dimension of PUBLIC_DIMENSIONS) {
    const given = filter[dimension] as StringFilter | null | undefined;
    const test = given && readTextTest(given, rules, (value) => storedForm(dimension, value));
    if (test || given?.isNull) checkDimension(rules, dimension);
    if (given?.isNull) conditions.push(not(passes({ dimension })));
    if (test && DIMENSIONS[dimension].isList) entryTests.push({ dimension, ...test });
    else if (test && dimension === "fingerprint") conditions.push(fingerprintPasses(test));
    else if (test) conditions.push(passes({ dimension, ...test }, timeZone));
  }

  const statement = filter.statement && readTextTest(filter.statement, rules, storable);
  if (statement || filter.statement?.isNull) requireStatementsScope(rules, "Filtering by statement");
  if (statement) conditions.push({ kind: "statement", test: statement });
  if (filter.statement?.isNull) conditions.push(not({ kind: "statement", test: {} }));

  if (filter.clientNetwork)
    conditions.push(passes({ dimension: "address", networks: filter.clientNetwork.map(checkNetwork) }));
  for (const dimension of FLAGS) {
    if (isGiven(filter[dimension]))
      conditions.push(filter[dimension] ? passes({ dimension }) : not(passes({ dimension })));
  }
  for (const [field, column] of Object.entries(NUMBER_FIELDS)) {
    const test = filter[field as NumberField];
    if (test && Object.values(test).some(isGiven)) conditions.push({ kind: "number", column, test });
  }

  const nested = (inner: Filter): Condition => asCondition(readLevel(inner, rules, timeZone));
  if (filter.and) conditions.push(...filter.and.map(nested));
  if (filter.or) conditions.push(or(...filter.or.map(nested)));
  if (filter.not) conditions.push(not(nested(filter.not)));
  return set;
}

/** The activities that a filter chooses, once it is checked against what the caller may ask. */
export function readFilter(filter: Filter, rules: Rules): ActivitySet {
  checkSize(filter, rules);
  return readLevel(filter, rules, "UTC");
}
