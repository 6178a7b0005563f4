import { cpus, totalmem } from "node:os";

/** A table under a heading, or nothing if it has no rows. Columns after the first are set to the right. */
export function section(title: string, header: string[], rows: string[][]): string {
  if (rows.length === 0) return "";
  const widths = header.map((_, column) => Math.max(4, ...[header, ...rows].map((row) => row[column]?.length ?? 0)));
  const rule = widths.map((width, column) => (column === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`));
  const line = (row: string[]): string =>
    `| ${widths.map((width, column) => (row[column] ?? "")[column === 0 ? "padEnd" : "padStart"](width)).join(" | ")} |`;
  return `## ${title}\n\n${[header, rule, ...rows].map(line).join("\n")}\n\n`;
}

/** What was not measured is NaN, and so is everything computed from it. It is shown as an empty cell. */
export function figure(value: number | undefined, digits = 0): string {
  if (value === undefined || Number.isNaN(value)) return "";
  return value.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

export function describeMachine(): string {
  return `${cpus().length} cores (${cpus()[0]?.model}), ${figure(totalmem() / 2 ** 30)} GiB, Node.js ${process.versions.node}`;
}
