import { geometricMean } from "../measure.ts";
import type { Answered, Imported, Results } from "../results.ts";
import { describeMachine, figure, section } from "./markdown.ts";

const SLOWEST_LISTED = 5;

const speedUp = ({ ms, duckdbMs }: Answered): number => duckdbMs / ms;
const rateOf = (imported?: Imported): number => (imported ? imported.records / (imported.ms / 1000) : Number.NaN);

function summarizeSet(set: "twenty" | "drawn", name: string): [string, (results: Results) => string][] {
  const over =
    (summarize: (answers: Answered[]) => string) =>
    (results: Results): string => {
      const answers = Object.values(results[set] ?? {});
      return answers.length > 0 ? summarize(answers) : "";
    };
  const slowerThan = (answers: Answered[], times: number): number =>
    answers.filter((answer) => speedUp(answer) < 1 / times).length;
  return [
    [`${name}: geometric mean, ms`, over((answers) => figure(geometricMean(answers.map(({ ms }) => ms))))],
    [`${name}: times as fast as DuckDB`, over((answers) => figure(geometricMean(answers.map(speedUp)), 2))],
    [`${name}: the worst, times DuckDB's time`, over((answers) => figure(1 / Math.min(...answers.map(speedUp)), 1))],
    [
      `${name}: over 5 and over 10 times DuckDB's time`,
      over((answers) => `${slowerThan(answers, 5)} and ${slowerThan(answers, 10)} of ${answers.length}`),
    ],
    [
      `${name}: answers that differ from DuckDB's`,
      over((answers) => figure(answers.filter(({ disagreement }) => disagreement).length)),
    ],
  ];
}

function overPostGraphile({ postgraphile = {}, twenty }: Results): string {
  const ratios = Object.entries(postgraphile).map(([name, ms]) => ms / (twenty?.[name]?.ms ?? Number.NaN));
  return figure(geometricMean(ratios), 1);
}

const SUMMARY: [string, (results: Results) => string][] = [
  ...summarizeSet("drawn", "Drawn"),
  ...summarizeSet("twenty", "The twenty"),
  ["Those that PostGraphile can express: times as fast", overPostGraphile],
  ["The furthest page, times the time of page 1", ({ pages }) => figure(pages && pages.deepMs / pages.firstMs, 2)],
  ["Import, times the rate of the `jsonb` COPY", (all) => figure(rateOf(all.import) / rateOf(all.jsonb), 2)],
  ["Import, times the rate of DuckDB's `read_json`", (all) => figure(rateOf(all.import) / rateOf(all.readJson), 2)],
];

function reportSummary(inputs: Results[]): string {
  const rows = SUMMARY.map(([what, cell]) => [what, ...inputs.map(cell)]);
  const measured = rows.filter((row) => row.slice(1).some(Boolean));
  return section("Summary", ["", ...inputs.map(({ title = "" }) => title)], measured);
}

function reportTwenty({ title, twenty = {}, postgraphile }: Results): string {
  const rows = Object.entries(twenty).map(([name, answered]) => [
    name,
    figure(answered.ms),
    figure(answered.duckdbMs),
    figure(speedUp(answered), 1),
    figure(postgraphile?.[name]),
  ]);
  const header = ["Question", "auditgraph", "DuckDB", "Speed-up", ...(postgraphile ? ["PostGraphile"] : [])];
  return section(`The twenty, in ms: ${title}`, header, rows);
}

function reportSlowestDrawn({ title, drawn = {} }: Results): string {
  const slowest = Object.entries(drawn).sort(([, a], [, b]) => speedUp(a) - speedUp(b));
  const rows = slowest
    .slice(0, SLOWEST_LISTED)
    .map(([name, { description, ms, duckdbMs }]) => [`${name}: \`${description}\``, figure(ms), figure(duckdbMs)]);
  return section(`The drawn questions that lose most, in ms: ${title}`, ["Question", "auditgraph", "DuckDB"], rows);
}

function reportImports(inputs: Results[]): string {
  const rows = inputs.flatMap((results) => {
    const imports: [string, Imported | undefined][] = [
      ["auditgraph", results.import],
      ["`COPY` into `jsonb`", results.jsonb],
      ["DuckDB `read_json`", results.readJson],
      [`auditgraph, ${figure(results.memory?.records)} in which nothing repeats`, results.memory],
    ];
    return imports.flatMap(([name, imported]) => {
      if (!imported) return [];
      const { records, bytes, peakMemory = Number.NaN } = imported;
      return [
        [`${results.title}: ${name}`, figure(rateOf(imported)), figure(bytes / records), figure(peakMemory / 1e6)],
      ];
    });
  });
  return section("Import", ["", "Records a second", "Bytes a record", "Peak memory, MB"], rows);
}

/** The results of every input in a work folder. */
export function reportAll(inputs: Results[]): string {
  return [
    `# On ${describeMachine()}\n\n`,
    reportSummary(inputs),
    ...inputs.map(reportSlowestDrawn),
    ...inputs.map(reportTwenty),
    reportImports(inputs),
    ...inputs.map(({ load }) => load?.report ?? ""),
  ].join("");
}
