import { OTHERS, type Question, TWENTY } from "../questions/sets.ts";
import type { Load, Results } from "../results.ts";
import { describeMachine, figure, section } from "./markdown.ts";
import { rateOf, reportTargets } from "./targets.ts";

export function reportComparison(results: Results, tenth: Results): string {
  return [
    `# ${results.import ? `${figure(results.import.records)} records` : "The peers alone"} on ${describeMachine()}\n\n`,
    reportQuestions("Twenty questions", TWENTY, results, tenth),
    reportQuestions("Ten other questions", OTHERS, results, tenth),
    reportLoads(results),
    reportTargets(results, tenth),
  ].join("");
}

function reportQuestions(title: string, questions: Question[], results: Results, tenth: Results): string {
  const header = ["Question", "auditgraph", "DuckDB", "Speed-up", "PostGraphile", "Speed-up", "At a tenth", "Agrees"];
  const rows = questions.flatMap(({ name }) => {
    const answered = results.questions?.[name];
    if (!answered) return [];
    const { ms, duckdbMs, disagreement } = answered;
    const peers = [duckdbMs, results.postgraphile?.[name] ?? Number.NaN].flatMap((peer) => [
      figure(peer, 1),
      figure(peer / ms, 2),
    ]);
    return [[name, figure(ms, 1), ...peers, figure(tenth.questions?.[name]?.ms, 1), disagreement ? "**no**" : "yes"]];
  });
  const isUsed = (_cell: string, column: number): boolean => rows.some((row) => row[column]);
  return section(
    `${title}: median of five, in ms`,
    header.filter(isUsed),
    rows.map((row) => row.filter(isUsed)),
  );
}

function reportLoads(results: Results): string {
  const loads: [string, Load | undefined][] = [
    ["auditgraph", results.import],
    ["`COPY` into `jsonb`", results.jsonb],
    ["DuckDB `read_json`", results.readJson],
    ["auditgraph, nothing repeats", results.memory],
  ];
  const rows = loads.flatMap(([name, load]) => {
    if (!load) return [];
    const { records, ms, bytes, peakMemory = Number.NaN } = load;
    return [
      [
        name,
        figure(records),
        figure(ms / 1000, 1),
        figure(rateOf(load)),
        figure(bytes / records),
        figure(peakMemory / 1e6),
      ],
    ];
  });
  return section("Import", ["", "Records", "Seconds", "Records a second", "Bytes a record", "Peak memory, MB"], rows);
}
