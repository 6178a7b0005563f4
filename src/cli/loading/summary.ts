import type { Counts } from "../../store/writing/writer.ts";
import { countOf, formatCount } from "../output/format.ts";

export function summarize({ imported, duplicates, skipped, rejected }: Counts, startedAt: number): string {
  const seconds = ((performance.now() - startedAt) / 1000).toFixed(1);
  const others = `${countOf(duplicates, "duplicate")}, ${formatCount(skipped)} skipped, ${formatCount(rejected)} rejected`;
  const hint = rejected > 0 ? " `auditgraph rejects` lists what was rejected." : "";
  return `Imported ${countOf(imported, "record")} in ${seconds} s (${others}).${hint}`;
}
