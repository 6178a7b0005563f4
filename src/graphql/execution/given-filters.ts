import { ApiError } from "../../model/errors.ts";
import { type Filter, innerFilters, readFilter } from "../../query/filter/filter.ts";
import type { Rules } from "../../query/vocabulary/rules.ts";
import type { Selected } from "./selection.ts";

/** A filter somewhere in an operation. One inside `and`, `or` or `not` is listed by itself. */
export interface GivenFilter {
  filter: Filter;
  /** The field that was given it, by the names in the response. */
  path: string[];
  /** The nearest `timeZone` beside it or around it. */
  timeZone: string;
  /** For the filter of a metric: the filter of the same field, which it narrows. */
  narrows?: Filter;
}

/** A field's own `filter`, and those of its metrics. */
function filtersInArguments(value: unknown): Filter[] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([name, inner]) =>
    name === "filter" ? (inner ?? []) : filtersInArguments(inner),
  );
}

/** The field's own resolver reports a filter that is refused. */
function isAllowed(filter: Filter, rules: Rules): boolean {
  try {
    readFilter(filter, rules);
    return true;
  } catch (error) {
    if (error instanceof ApiError) return false;
    throw error;
  }
}

function nestedFilters({ filter, path, timeZone }: GivenFilter): GivenFilter[] {
  return innerFilters(filter).flatMap((inner) => {
    const given = { filter: inner, path, timeZone: inner.timeZone ?? timeZone };
    return [given, ...nestedFilters(given)];
  });
}

/** Every filter in the selection that the caller may use. */
export function givenFilters(
  selection: Selected[],
  rules: Rules,
  outerPath: string[] = [],
  outerZone = "UTC",
): GivenFilter[] {
  return selection.flatMap(({ key, args, children }) => {
    const path = [...outerPath, key];
    const timeZone = (args.timeZone as string | null | undefined) ?? outerZone;
    const allowed = filtersInArguments(args).filter((filter) => isAllowed(filter, rules));
    const fieldFilter = allowed.find((filter) => filter === args.filter);
    const own = allowed.map((filter) => ({
      filter,
      path,
      timeZone: filter.timeZone ?? timeZone,
      narrows: filter === fieldFilter ? undefined : fieldFilter,
    }));
    return [...own, ...own.flatMap(nestedFilters), ...givenFilters(children, rules, path, timeZone)];
  });
}
