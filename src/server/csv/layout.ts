import type { Selected } from "../../graphql/execution/selection.ts";
import { ApiError } from "../../model/errors.ts";

interface TableColumn {
  name: string;
  path: string[];
  /** Whether the path starts at an item of the list. If not, it starts at `data`, and the value is on every row. */
  inItem: boolean;
}

/** How a response becomes a table. */
export interface TableLayout {
  columns: TableColumn[];
  /** Without a list, the response is one row. */
  listPath?: string[];
  connection?: { field: Selected; path: string[] };
}

export function layoutOf(selection: Selected[]): TableLayout {
  const layout: TableLayout = { columns: [] };

  function addFields(fields: Selected[], parentPath: string[]): void {
    for (const field of fields) {
      const path = [...parentPath, field.key];
      if (field.isConnection && field.children.some((child) => child.isList)) {
        layout.connection = { field, path };
        for (const list of field.children.filter((child) => child.isList)) addList(list, [...path, list.key]);
      } else if (field.children.length === 0) {
        layout.columns.push({ name: path.join("."), path, inItem: false });
      } else if (field.isList) {
        addList(field, path);
      } else {
        addFields(field.children, path);
      }
    }
  }

  function addList(list: Selected, path: string[]): void {
    if (layout.listPath) throw secondList(layout.listPath, path);
    layout.listPath = path;
    const inner = findInnerList(list.children, path);
    if (inner) throw secondList(path, inner);
    for (const cell of cellPaths(list.children, [])) {
      // `edges { node { … } }` gives the same columns as `nodes { … }`.
      const name = list.name === "edges" && cell.length > 1 ? cell.slice(1) : cell;
      layout.columns.push({ name: name.join("."), path: cell, inItem: true });
    }
  }

  addFields(selection, []);
  if (layout.columns.length === 0)
    throw new ApiError("BAD_USER_INPUT", "The query selects nothing to make a column of.");
  return layout;
}

/** A record's own short list, such as `activityTypes`, fits in a cell. A nested breakdown or connection does not. */
function findInnerList(fields: Selected[], parentPath: string[], parent?: Selected): string[] | undefined {
  for (const field of fields) {
    const path = [...parentPath, field.key];
    if (field.isList && (field.takesArguments || parent?.isConnection)) return path;
    const inner = findInnerList(field.children, path, field);
    if (inner) return inner;
  }
  return undefined;
}

function cellPaths(fields: Selected[], parentPath: string[]): string[][] {
  return fields.flatMap((field) => {
    const path = [...parentPath, field.key];
    return field.isList || field.children.length === 0 ? [path] : cellPaths(field.children, path);
  });
}

function secondList(first: string[], second: string[]): ApiError {
  return new ApiError(
    "BAD_USER_INPUT",
    `A table needs a query with one list, but this one has ${first.join(".")} and ${second.join(".")}.`,
  );
}

export function valueAt(root: unknown, path: string[]): unknown {
  return path.reduce((value, key) => (value as Record<string, unknown> | null)?.[key] ?? null, root);
}
