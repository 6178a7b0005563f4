import { sum } from "../../src/detect/statistics.ts";
import { SIGNAL_KINDS } from "../../src/model/findings.ts";
import { figure, section } from "../report/markdown.ts";
import { DAYS, FIRST_SCORED_DAY } from "./company.ts";
import type { Incident } from "./generate.ts";
import type { Score } from "./score.ts";

export interface Result {
  seed: number;
  logging: string;
  records: number;
  findings: Score;
  baseline: Score;
}

const JUDGES = ["findings", "baseline"] as const;

function foundOf(scores: Score[], counts: (incident: Incident) => boolean = () => true): string {
  const found = scores.flatMap((score) => score.found).filter(counts).length;
  return `${found} of ${found + scores.flatMap((score) => score.missed).filter(counts).length}`;
}

function summarize(results: Result[]): string[] {
  return JUDGES.flatMap((judge) => {
    const scores = results.map((result) => result[judge]);
    const perDay = (counts: number[], days: number): string => figure(sum(counts) / days / scores.length, 2);
    return [
      foundOf(scores),
      perDay(
        scores.map(({ falseAlarms }) => falseAlarms.length),
        DAYS - FIRST_SCORED_DAY,
      ),
      perDay(
        scores.map(({ earlyFalseAlarms }) => earlyFalseAlarms.length),
        FIRST_SCORED_DAY,
      ),
    ];
  });
}

export function report(results: Result[]): string {
  const columns = JUDGES.flatMap((judge) => [`Found by ${judge}`, "False a day", "In weeks 1 to 4"]);
  const companies = results.map((result) => [
    `${result.seed} (${result.logging}, ${figure(result.records)} records)`,
    ...summarize([result]),
  ]);
  const kinds = Object.keys(SIGNAL_KINDS).map((kind) => [
    kind,
    ...JUDGES.flatMap((judge) =>
      [false, true].map((isCareful) =>
        foundOf(
          results.map((result) => result[judge]),
          (incident) => incident.kind === kind && incident.isCareful === isCareful,
        ),
      ),
    ),
  ]);
  return (
    section("Companies", ["Seed", ...columns], [...companies, ["All", ...summarize(results)]]) +
    section("Kinds", ["Kind", ...JUDGES.flatMap((judge) => [`Blunt, ${judge}`, `Careful, ${judge}`])], kinds)
  );
}
