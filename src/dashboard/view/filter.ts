import { isoPeriod, type Period } from "./range.ts";
import { type ActivityFilter, subjectOf, type Value, type View } from "./view.ts";
import { CLOCK_DIMENSIONS, type Dimension, KINDS, keysOf } from "./vocabulary.ts";

/** The API's filter for the activities that a view shows. */
export function toFilter(view: View, period: Period): ActivityFilter {
  const { included, excluded, timeZone } = view;
  const subject = subjectOf(view);
  return allOf([
    isoPeriod(period),
    ...keysOf(included).map((dimension) => hasOneOf(dimension, included[dimension] ?? [], timeZone)),
    ...keysOf(excluded).map((dimension) => ({ not: hasOneOf(dimension, excluded[dimension] ?? [], timeZone) })),
    ...view.kinds.map((kind) => KINDS[kind].filter),
    subject ? { [subject.dimension]: { eq: subject.name } } : {},
    view.search ? { statement: { contains: view.search } } : {},
    view.customFilter ?? {},
  ]);
}

function hasOneOf(dimension: Dimension, values: Value[], timeZone: string): ActivityFilter {
  const texts = values.filter((value) => value !== null);
  const hasText = { [dimension]: texts.length === 1 ? { eq: texts[0] } : { in: texts } };
  const hasNone = { [dimension]: { isNull: true } };
  const hasEither = texts.length === 0 ? hasNone : { or: [hasText, hasNone] };
  const filter = values.includes(null) ? hasEither : hasText;
  // The zone is nested with its condition, so that it cannot change the meaning of a custom filter's hours.
  return CLOCK_DIMENSIONS.includes(dimension) ? { and: [{ ...filter, timeZone }] } : filter;
}

/**
 * Joins filters. Conditions stand directly in the result, as a group's key does. Conditions on one list then hold for
 * the same entry, both in a panel's row and after a click on it, so the page narrows to the number clicked.
 * A filter that names a field which an earlier one has taken also goes whole into `and`.
 */
export function allOf(filters: ActivityFilter[]): ActivityFilter {
  let direct: ActivityFilter = {};
  const nested: unknown[] = [];
  for (const { and, ...conditions } of filters) {
    if (and) nested.push(...[and].flat());
    if (Object.keys(conditions).some((field) => field in direct)) nested.push(conditions);
    direct = { ...conditions, ...direct };
  }
  return nested.length > 0 ? { ...direct, and: nested } : direct;
}
