import type { Selected } from "../../graphql/execution/selection.ts";
import { ApiError } from "../../model/errors.ts";
import { layoutOf, valueAt } from "../../server/csv/layout.ts";
import { formatFields } from "../output/fields.ts";
import { formatTable, type TableRow } from "../output/table.ts";

interface Parts {
  /** The values that are outside any list, by their dotted paths. */
  values: TableRow;
  lists: { path: string; field: Selected; items: TableRow[] }[];
}

/** Any response as text: single values first, then each list as a table with the columns that its CSV would have. */
export function formatTables(selection: Selected[], data: TableRow, prefix = ""): string {
  const { values, lists } = collectParts(selection, data, prefix, { values: {}, lists: [] });
  const fields = Object.keys(values).length > 0 ? [formatFields(values)] : [];
  const needsNoTitle = prefix === "" && fields.length + lists.length === 1;
  const tables = lists.map(({ path, field, items }) => {
    const columns = columnsOf(field);
    if (items.length === 0) return `${path}: no rows`;
    if (!columns)
      return items.map((item, index) => formatTables(field.children, item, `${path}.${index}.`)).join("\n\n");
    const rows = items.map((item) =>
      Object.fromEntries(columns.map((column) => [column.name, valueAt(item, column.path)])),
    );
    return needsNoTitle ? formatTable(rows) : `${path}\n${formatTable(rows)}`;
  });
  return [...fields, ...tables].join("\n\n");
}

function collectParts(selection: Selected[], data: TableRow, prefix: string, parts: Parts): Parts {
  for (const [key, value] of Object.entries(data)) {
    const path = `${prefix}${key}`;
    const field = selection.find((selected) => selected.key === key);
    if (!field?.children.length || value === null) parts.values[path] = value;
    else if (field.isList) parts.lists.push({ path, field, items: value as TableRow[] });
    else collectParts(field.children, value as TableRow, `${path}.`, parts);
  }
  return parts;
}

/** Gives undefined for a list whose items hold lists of their own, because that is no table. */
function columnsOf(list: Selected): { name: string; path: string[] }[] | undefined {
  try {
    return layoutOf([list]).columns;
  } catch (error) {
    if (error instanceof ApiError) return undefined;
    throw error;
  }
}
