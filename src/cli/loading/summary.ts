import { countOf, formatCount } from "../output/format.ts";
import type { Outcome } from "./load.ts";

export function summarize({ counts, places }: Outcome, startedAt: number): string {
  const { imported, duplicates, skipped, rejected } = counts;
  const seconds = ((performance.now() - startedAt) / 1000).toFixed(1);
  const others = `${countOf(duplicates, "duplicate")}, ${formatCount(skipped)} skipped, ${formatCount(rejected)} rejected`;
  const hint = rejected > 0 ? " `auditgraph rejects` lists what was rejected." : "";
  return `Imported ${countOf(imported, "record")} in ${seconds} s (${others}).${places ? ` ${places}` : ""}${hint}`;
}
