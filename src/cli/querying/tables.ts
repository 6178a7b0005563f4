import type { Selected } from "../../graphql/execution/selection.ts";
import { ApiError } from "../../model/errors.ts";
import { layoutOf, valueAt } from "../../server/csv/layout.ts";
import { formatFields, formatTable, type Row } from "../output/table.ts";

interface Parts {
  /** What stands outside any list, by its dotted path. */
  values: Row;
  lists: { path: string; field: Selected; items: Row[] }[];
}

/** Any response as text: single values first, then each list as a table with the columns that its CSV would have. */
export function formatTables(selection: Selected[], data: Row, prefix = ""): string {
  const { values, lists } = takeApart(selection, data, prefix, { values: {}, lists: [] });
  const fields = Object.keys(values).length > 0 ? [formatFields(values)] : [];
  const isAlone = prefix === "" && fields.length + lists.length === 1;
  const tables = lists.map(({ path, field, items }) => {
    const columns = columnsOf(field);
    if (items.length === 0) return `${path}: no rows`;
    if (!columns)
      return items.map((item, index) => formatTables(field.children, item, `${path}.${index}.`)).join("\n\n");
    const rows = items.map((item) =>
      Object.fromEntries(columns.map((column) => [column.name, valueAt(item, column.path)])),
    );
    return isAlone ? formatTable(rows) : `${path}\n${formatTable(rows)}`;
  });
  return [...fields, ...tables].join("\n\n");
}

function takeApart(selection: Selected[], data: Row, prefix: string, parts: Parts): Parts {
  for (const [key, value] of Object.entries(data)) {
    const path = `${prefix}${key}`;
    const field = selection.find((selected) => selected.key === key);
    if (!field?.children.length || value === null) parts.values[path] = value;
    else if (field.isList) parts.lists.push({ path, field, items: value as Row[] });
    else takeApart(field.children, value as Row, `${path}.`, parts);
  }
  return parts;
}

/** Undefined for a list whose items hold lists of their own. */
function columnsOf(list: Selected): { name: string; path: string[] }[] | undefined {
  try {
    return layoutOf([list]).columns;
  } catch (error) {
    if (error instanceof ApiError) return undefined;
    throw error;
  }
}
