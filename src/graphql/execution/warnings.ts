// Says where a filter is valid but probably not what was meant. The answer stands either way.
import { suggestionList } from "graphql/jsutils/suggestionList.js";
import { ApiError, quoted } from "../../model/errors.ts";
import { isEmpty } from "../../model/time.ts";
import { isValueUsed, readSimilarValues, unconfirmedValues } from "../../query/answers/known-values.ts";
import { narrow, spanOf } from "../../query/filter/activity-set.ts";
import { readFilter, type StringFilter } from "../../query/filter/filter.ts";
import type { Reader } from "../../query/run/reader.ts";
import { defaultsToUtc } from "../../query/time/instant.ts";
import { type DimensionName, PUBLIC_DIMENSIONS } from "../../query/vocabulary/dimensions.ts";
import type { Rules } from "../../query/vocabulary/rules.ts";
import type { GivenFilter } from "./given-filters.ts";

export interface Warning {
  message: string;
  /** The field whose filter it is about. */
  path: string[];
}

/** For one operation. Each costs a statement or two. */
const MAX_UNKNOWN_VALUES = 10;
const MAX_VALUES_TRIED = 100;

const MAX_SUGGESTIONS = 3;
/** A dimension with no more values than there are hours is listed whole when none of them is near. */
const MAX_LISTED = 24;
/** The cost of comparing two texts grows with the product of their lengths. */
const LONGEST_COMPARED = 300;

function zoneWarnings({ filter, path, timeZone }: GivenFilter): Warning[] {
  if (/^(Etc\/)?UTC$/i.test(timeZone)) return [];
  return (["from", "to"] as const).flatMap((end) => {
    const time = filter[end];
    if (!time || !defaultsToUtc(time)) return [];
    const message = `${end}: ${quoted(time)} is read in UTC, although timeZone is ${quoted(timeZone)}. To read it in that zone, write ${quoted(`${time}[${timeZone}]`)}.`;
    return { message, path };
  });
}

/** "Nothing before this week" is true of every group if the field itself looks only at this week. */
function rangeWarnings({ filter, narrows, path }: GivenFilter, rules: Rules): Warning[] {
  if (!narrows) return [];
  const field = readFilter(narrows, rules);
  if (isEmpty(spanOf(field)) || !isEmpty(spanOf(narrow(field, readFilter(filter, rules))))) return [];
  const message =
    "A metric's from and to lie outside those of its field, so it counts nothing. Widen the field's range, or use shift.";
  return [{ message, path }];
}

/** The value in another letter case. Failing that, those a few edits away, and those that hold it or are part of it. */
function nearest(value: string, candidates: string[]): string[] {
  const inOtherCase = candidates.filter((candidate) => candidate.toLowerCase() === value.toLowerCase());
  if (inOtherCase.length > 0) return inOtherCase.slice(0, MAX_SUGGESTIONS);
  const comparable =
    value.length > LONGEST_COMPARED ? [] : candidates.filter(({ length }) => length <= LONGEST_COMPARED);
  const holds = (whole: string, part: string): boolean =>
    part.length > 2 && whole.toLowerCase().includes(part.toLowerCase());
  const overlapping = candidates.filter((candidate) => holds(candidate, value) || holds(value, candidate));
  return [...new Set([...suggestionList(value, comparable), ...overlapping])].slice(0, MAX_SUGGESTIONS);
}

async function describeUnknown(reader: Reader, dimension: DimensionName, value: string): Promise<string> {
  const fact = `No activity has ${dimension} ${quoted(value)}.`;
  // Connection ids are random and there are millions, so none is near another.
  const candidates = dimension === "session" ? [] : await readSimilarValues(reader, dimension, value);
  const near = nearest(value, candidates);
  if (near.length > 0) return `${fact} Did you mean ${near.map(quoted).join(" or ")}?`;
  if (candidates.length === 0 || candidates.length > MAX_LISTED) return fact;
  return `${fact} Its values are ${candidates.toSorted().map(quoted).join(", ")}.`;
}

/** Each value that `eq` or `in` names, with the first field that names it. */
function namedValues(filters: GivenFilter[], dimension: DimensionName): Map<string, string[]> {
  const paths = new Map<string, string[]>();
  for (const { filter, path } of filters) {
    const condition = filter[dimension] as StringFilter | null | undefined;
    for (const value of [condition?.eq ?? [], condition?.in ?? []].flat())
      if (!paths.has(value)) paths.set(value, path);
  }
  return paths;
}

async function* unknownValueWarnings(reader: Reader, filters: GivenFilter[]): AsyncGenerator<Warning> {
  let [tried, unknown] = [0, 0];
  for (const dimension of PUBLIC_DIMENSIONS) {
    const paths = namedValues(filters, dimension);
    if (paths.size === 0) continue;
    for (const value of await unconfirmedValues(reader, dimension, [...paths.keys()])) {
      if (++tried > MAX_VALUES_TRIED) return;
      if (await isValueUsed(reader, dimension, value)) continue;
      const path = paths.get(value) ?? [];
      if (++unknown > MAX_UNKNOWN_VALUES) {
        yield {
          message: `There are more values that no activity has. Only the first ${MAX_UNKNOWN_VALUES} are named.`,
          path,
        };
        return;
      }
      yield { message: await describeUnknown(reader, dimension, value), path };
    }
  }
}

export async function findWarnings(reader: Reader, filters: GivenFilter[]): Promise<Warning[]> {
  const aboutTime = filters.flatMap((given) => [...zoneWarnings(given), ...rangeWarnings(given, reader.rules)]);
  const warnings = [...new Map(aboutTime.map((warning) => [warning.message, warning])).values()];
  try {
    for await (const warning of unknownValueWarnings(reader, filters)) warnings.push(warning);
  } catch (error) {
    // A timeout or a lost connection here must not cost the answer, which is complete by now.
    if (!(error instanceof ApiError)) throw error;
  }
  return warnings;
}
