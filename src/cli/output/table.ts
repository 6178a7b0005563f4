// string-width is slow to load, so a command imports this module only when it prints a table.
import stringWidth from "string-width";
import { formatValue } from "./fields.ts";

export type TableRow = Record<string, unknown>;

// One long statement runs past its column, and does not widen every row.
const MAX_COLUMN_WIDTH = 80;

/** A Chinese character or an emoji takes two columns of a terminal, and a combining accent takes none. */
const padding = (text: string, width: number): string => " ".repeat(Math.max(0, width - stringWidth(text)));

/** Aligned columns under their names, with numbers to the right. */
export function formatTable(rows: TableRow[]): string {
  const names = [...new Set(rows.flatMap(Object.keys))];
  const columns = names.map((name) => {
    const values = rows.map((row) => row[name]);
    const cells = [name, ...values].map(formatValue);
    const width = cells.reduce((widest, cell) => Math.max(widest, Math.min(stringWidth(cell), MAX_COLUMN_WIDTH)), 0);
    const isNumeric = values.every((value) => typeof value === "number" || value == null);
    cells.splice(1, 0, "-".repeat(width));
    return cells.map((cell) => (isNumeric ? padding(cell, width) + cell : cell + padding(cell, width)));
  });
  const line = (index: number): string => columns.map((cells) => cells[index]).join("  ");
  return Array.from({ length: rows.length + 2 }, (_, index) => line(index).trimEnd()).join("\n");
}
