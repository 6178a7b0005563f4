import { note } from "./measure.ts";
import { OTHERS, type Question, TWENTY } from "./questions/sets.ts";
import { reportComparison } from "./report/comparison.ts";
import { measureImport, measureMemory } from "./stages/import.ts";
import { measureJsonb } from "./stages/jsonb.ts";
import { measurePages } from "./stages/pages.ts";
import { measurePostGraphile } from "./stages/postgraphile.ts";
import { measureQuestions } from "./stages/questions.ts";
import { measureReadJson } from "./stages/read-json.ts";
import { type Input, Workspace } from "./workspace.ts";

export const STAGES: Record<string, (workspace: Workspace, questions: Question[]) => Promise<void>> = {
  import: measureImport,
  questions: measureQuestions,
  pages: measurePages,
  memory: measureMemory,
  jsonb: measureJsonb,
  "read-json": measureReadJson,
  postgraphile: measurePostGraphile,
};

export const QUESTIONS = [...TWENTY, ...OTHERS];

/** Runs the stages, prints all that the work folder knows of this input, and says whether every answer was right. */
export async function compare(
  workDir: string,
  input: Input,
  stages: string[],
  questionNames: string[],
): Promise<boolean> {
  const workspace = new Workspace(workDir, input);
  const questions = QUESTIONS.filter(({ name }) => questionNames.includes(name));
  for (const [name, measure] of Object.entries(STAGES)) {
    if (!stages.includes(name)) continue;
    note(`stage: ${name}`);
    await measure(workspace, questions);
  }

  const { results } = workspace;
  const tenth = "records" in input ? new Workspace(workDir, { records: input.records / 10 }).results : {};
  console.log(reportComparison(results, tenth).trimEnd());
  const wrong = Object.entries(results.questions ?? {}).filter(([, answered]) => answered.disagreement);
  for (const [name, { disagreement }] of wrong) console.error(`\n${name} is wrong. ${disagreement}`);
  return wrong.length === 0;
}
