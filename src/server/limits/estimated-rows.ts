import type { Selected } from "../../graphql/execution/selection.ts";
import { limitExceeded, type Settings } from "../settings.ts";

const PAGE = { default: 50, max: 1000 };
/** Lengths assumed where the query gives none. */
const TYPICAL = { groups: 20, buckets: 200, series: 5, otherList: 3 };

export function checkEstimatedRows(selection: Selected[], settings: Settings): void {
  const rows = estimateRows(selection, settings);
  if (rows <= settings.maxRows) return;
  throw limitExceeded(`The query's nested lists come to an estimated ${rows} rows`, "maxRows", settings);
}

function estimateRows(fields: Selected[], settings: Settings, parent?: Selected): number {
  let rows = 0;
  for (const field of fields) {
    const inside = estimateRows(field.children, settings, field);
    const isListOfObjects = field.isList && field.nodes.some((node) => node.selectionSet);
    rows += isListOfObjects ? lengthOf(field, parent, settings) * (1 + inside) : inside;
  }
  return rows;
}

function lengthOf({ name, args }: Selected, parent: Selected | undefined, settings: Settings): number {
  if (parent?.isConnection) return atMost(PAGE.max, parent.args.first ?? parent.args.last ?? PAGE.default);
  const others = args.others ? 1 : 0;
  if (name === "breakdown") return atMost(settings.maxGroups, args.limit ?? TYPICAL.groups) + others;
  if (name !== "timeseries") return TYPICAL.otherList;
  const series = args.by ? Number(args.limit ?? TYPICAL.series) + others : 1;
  return atMost(settings.maxTimeseriesRows, TYPICAL.buckets * series);
}

/** A length out of range is left for the field itself to refuse, with a better message. */
function atMost(max: number, length: unknown): number {
  return Math.max(0, Math.min(max, Number(length)));
}
