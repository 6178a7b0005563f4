import type { Range } from "./range.ts";
import {
  type Dimension,
  type Folder,
  type Kind,
  keysOf,
  type Measure,
  type Order,
  type SubjectDimension,
} from "./vocabulary.ts";

/** Null stands for the activities that have no value. */
export type Value = string | null;
export type SliceKey = Partial<Record<Dimension, Value>>;
export type ValueLists = Partial<Record<Dimension, Value[]>>;
export type ActivityFilter = Record<string, unknown>;

export interface Subject {
  dimension: SubjectDimension;
  name: string;
}

/** Everything that the address holds. */
export interface View {
  page: "overview" | "findings" | Subject;
  range?: Range;
  /** Of every time shown, and of the weekdays and hours filtered by. */
  timeZone: string;
  /** An activity must have one of these values, for each dimension. */
  included: ValueLists;
  /** An activity must have none of these values. */
  excluded: ValueLists;
  kinds: Kind[];
  /** Text that the statement must contain. */
  search?: string;
  /** Any filter of the API, such as the one that selects a finding's evidence. */
  customFilter?: ActivityFilter;
  measure?: Measure;
  order?: Order;
  /** Which page of the list of activities is shown. */
  cursor?: { after: string } | { before: string };
  /** The id of the activity that is open. */
  activity?: string;
  folder?: Folder;
  /** The id of the finding that is open in the inbox, or whose evidence is shown. */
  finding?: string;
}

export interface Narrowing {
  range?: Range;
  values?: SliceKey;
  kind?: Kind;
}

export function subjectOf({ page }: View): Subject | undefined {
  return typeof page === "object" ? page : undefined;
}

/** Changes which activities are listed, or their order. The list then starts again from its top. */
export function change(view: View, changes: Partial<View>): View {
  return { ...view, cursor: undefined, activity: undefined, ...changes };
}

export function narrow(view: View, { range = view.range, values = {}, kind }: Narrowing): View {
  const included = { ...view.included };
  for (const dimension of keysOf(values)) included[dimension] = [values[dimension] ?? null];
  const kinds = kind && !view.kinds.includes(kind) ? [...view.kinds, kind] : view.kinds;
  return change(view, { range, included, kinds });
}

export type ValueList = "included" | "excluded";

/** Puts a value in one of the two lists, and takes it out of the other. */
export function addValue(view: View, list: ValueList, dimension: Dimension, value: Value): View {
  const without = removeValue(view, dimension, value);
  return { ...without, [list]: { ...without[list], [dimension]: [...(without[list][dimension] ?? []), value] } };
}

export function removeValue(view: View, dimension: Dimension, value: Value): View {
  function remove({ [dimension]: values = [], ...others }: ValueLists): ValueLists {
    const kept = values.filter((other) => other !== value);
    return kept.length > 0 ? { ...others, [dimension]: kept } : others;
  }
  return change(view, { included: remove(view.included), excluded: remove(view.excluded) });
}

/** Drops every filter on these dimensions. */
export function removeDimensions(view: View, dimensions: Dimension[]): View {
  const remove = (lists: ValueLists): ValueLists =>
    Object.fromEntries(keysOf(lists).flatMap((name) => (dimensions.includes(name) ? [] : [[name, lists[name]]])));
  return change(view, { included: remove(view.included), excluded: remove(view.excluded) });
}

export function hasFilters({ included, excluded, kinds, search, customFilter }: View): boolean {
  return keysOf(included).length + keysOf(excluded).length + kinds.length > 0 || Boolean(search || customFilter);
}

/** A page with no filter, over the same time range. A session's page shows the whole session. */
export function openPage({ range, timeZone }: View, page: View["page"]): View {
  const isSession = typeof page === "object" && page.dimension === "session";
  return { page, range: isSession ? undefined : range, timeZone, included: {}, excluded: {}, kinds: [] };
}

export function clearFilters(view: View): View {
  return { ...openPage(view, view.page), range: view.range, measure: view.measure, order: view.order };
}
