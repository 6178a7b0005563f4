import { geometricMean } from "../measure.ts";
import { OTHERS, type Question, TWENTY } from "../questions/sets.ts";
import type { Load, Results } from "../results.ts";
import { figure, section } from "./markdown.ts";

type Target = [what: string, measured: number, bound: "at least" | "at most", limit: number];

export function rateOf(load: Load | undefined): number {
  return load ? load.records / (load.ms / 1000) : Number.NaN;
}

/** `tenth` holds the results for a tenth as many records. A target is left out until all that it needs is measured. */
export function reportTargets(results: Results, tenth: Results): string {
  const ours = ({ name }: Question, from = results): number => from.questions?.[name]?.ms ?? Number.NaN;
  const overDuckDb = (question: Question): number =>
    (results.questions?.[question.name]?.duckdbMs ?? Number.NaN) / ours(question);
  const overPostGraphile = TWENTY.flatMap((question) => {
    const ms = results.postgraphile?.[question.name];
    return ms ? [ms / ours(question)] : [];
  });
  const megabytes = (load: Load | undefined): number => (load?.peakMemory ?? Number.NaN) / 1e6;
  const { import: imported, pages } = results;

  const targets: Target[] = [
    ["Twenty questions, times as fast as DuckDB", geometricMean(TWENTY.map(overDuckDb)), "at least", 2],
    [
      `Times as fast as PostGraphile, on ${overPostGraphile.length} of them`,
      geometricMean(overPostGraphile),
      "at least",
      20,
    ],
    ["The worst of the twenty, times DuckDB's time", 1 / Math.min(...TWENTY.map(overDuckDb)), "at most", 2],
    ["Ten other questions, times as fast as DuckDB", geometricMean(OTHERS.map(overDuckDb)), "at least", 1],
    [
      "Twenty questions, times the time at a tenth of the records",
      geometricMean(TWENTY.map((q) => ours(q) / ours(q, tenth))),
      "at most",
      3,
    ],
    [
      `Page ${figure(pages?.page)}, times the time of page 1`,
      pages ? pages.deepMs / pages.firstMs : Number.NaN,
      "at most",
      1.2,
    ],
    ["Import, times the rate of the jsonb COPY", rateOf(imported) / rateOf(results.jsonb), "at least", 1.5],
    ["Import, times the rate at a tenth of the records", rateOf(imported) / rateOf(tenth.import), "at least", 0.8],
    ["Importer's memory, MB", megabytes(imported), "at most", 512],
    ["Importer's memory when nothing repeats, MB", megabytes(results.memory), "at most", 512],
    ["Bytes a record", imported ? imported.bytes / imported.records : Number.NaN, "at most", 400],
  ];
  const rows = targets
    .filter(([, measured]) => !Number.isNaN(measured))
    .map(([what, measured, bound, limit]) => {
      const isMet = bound === "at least" ? measured >= limit : measured <= limit;
      return [what, figure(measured, measured < 100 ? 2 : 0), `${bound} ${limit}`, isMet ? "yes" : "**no**"];
    });
  return section("Targets, set for 10 million records", ["", "Measured", "Target", "Met"], rows);
}
