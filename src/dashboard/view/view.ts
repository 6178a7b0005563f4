import { type Period, PRESETS, type Range } from "./range.ts";
import { DIMENSIONS, type Dimension, KINDS, type Kind, keysOf } from "./vocabulary.ts";

/** Null stands for the activities that have no value. */
export type Values = Partial<Record<Dimension, string | null>>;

/** Everything that the URL holds. */
export interface View {
  range?: Range;
  values: Values;
  kinds: Kind[];
  /** Of weekdays and hours. It travels with them, so that a link means the same everywhere. */
  timeZone: string;
  /** The id of the activity that is open. */
  activity?: string;
}

export interface Narrowing {
  range?: Range;
  values?: Values;
  kind?: Kind;
}

export const LOCAL_ZONE: string = Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC";

export function parseView(search: string): View {
  const params = new URLSearchParams(search);
  const dimensions = keysOf(DIMENSIONS).filter((dimension) => params.has(dimension));
  return {
    range: parseRange(params),
    // The API never has an empty string for a value, which leaves it free to mean "none".
    values: Object.fromEntries(dimensions.map((dimension) => [dimension, params.get(dimension) || null])),
    kinds: keysOf(KINDS).filter((kind) => params.getAll("only").includes(kind)),
    timeZone: params.get("timeZone") || LOCAL_ZONE,
    activity: params.get("activity") || undefined,
  };
}

function parseRange(params: URLSearchParams): Range | undefined {
  const from = parseTime(params.get("from"));
  const to = parseTime(params.get("to"));
  return from < to ? { from, to } : keysOf(PRESETS).find((preset) => preset === params.get("range"));
}

/** Date.parse alone would also make a time of "7", and of years that nothing can display. */
function parseTime(text: string | null): number {
  return text && /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text) : Number.NaN;
}

export function viewUrl(view: View): string {
  const params = new URLSearchParams(typeof view.range === "object" ? isoPeriod(view.range) : {});
  if (typeof view.range === "string") params.set("range", view.range);
  for (const dimension of keysOf(view.values)) params.set(dimension, view.values[dimension] ?? "");
  for (const kind of view.kinds) params.append("only", kind);
  if (usesTimeZone(view)) params.set("timeZone", view.timeZone);
  if (view.activity) params.set("activity", view.activity);
  return `?${params}`;
}

export function narrow(view: View, { range = view.range, values, kind }: Narrowing): View {
  const kinds = kind && !view.kinds.includes(kind) ? [...view.kinds, kind] : view.kinds;
  return { range, values: { ...view.values, ...values }, kinds, timeZone: view.timeZone };
}

/**
 * Every condition stands directly in the filter, as a group's key does. Conditions on one list then hold for
 * the same entry, both in a panel's row and after a click on it, so the page narrows to the number clicked.
 */
export function toFilter(view: View, period: Period): Record<string, unknown> {
  const conditions = Object.entries(view.values).map(([dimension, value]) => ({
    [dimension]: value === null ? { isNull: true } : { eq: value },
  }));
  return Object.assign(
    isoPeriod(period),
    ...conditions,
    ...view.kinds.map((kind) => KINDS[kind].filter),
    usesTimeZone(view) ? { timeZone: view.timeZone } : {},
  );
}

function usesTimeZone({ values }: View): boolean {
  return "dayOfWeek" in values || "hourOfDay" in values;
}

function isoPeriod({ from, to }: Period): Record<string, string> {
  return { from: new Date(from).toISOString(), to: new Date(to).toISOString() };
}
