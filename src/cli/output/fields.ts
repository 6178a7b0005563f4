import { printable } from "./terminal.ts";

/** One row, with a name and its value on each line. */
export function formatFields(row: Record<string, unknown>): string {
  const width = Math.max(...Object.keys(row).map((name) => name.length));
  return Object.entries(row)
    .map(([name, value]) => `${name.padEnd(width)}  ${formatValue(value)}`.trimEnd())
    .join("\n");
}

export function formatValue(value: unknown): string {
  if (value == null) return "";
  return printable(typeof value === "object" ? JSON.stringify(value) : String(value));
}
