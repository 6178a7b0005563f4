import { drawQuestions } from "../drawn/draw.ts";
import { readDomain } from "../duckdb/domain.ts";
import { measureLoad } from "../load/run.ts";
import { inputLogs } from "../logs.ts";
import { type Contest, TWENTY_CONTESTS } from "../questions/contest.ts";
import type { Results } from "../results.ts";
import type { Workspace } from "../workspace.ts";
import { ensureStore, measureImport, measureMemory } from "./import.ts";
import { measureJsonb } from "./jsonb.ts";
import { measurePages } from "./pages.ts";
import { measurePostGraphile } from "./postgraphile.ts";
import { measureQuestions } from "./questions.ts";
import { measureReadJson } from "./read-json.ts";

export interface StageOptions {
  /** Of the drawn questions. */
  seed: number;
  drawn: number;
  /** Timed runs of each question. */
  runs: number;
  /** The length of the load run. */
  seconds: number;
  question?: string[];
  /** Whether what already has a result is skipped. */
  resume?: boolean;
}

type Stage = (workspace: Workspace, options: StageOptions) => Promise<unknown>;

function chosen(contests: Contest[], done: object = {}, { question, resume }: StageOptions): Contest[] {
  return contests.filter(({ name }) => (question?.includes(name) ?? true) && !(resume && name in done));
}

const unlessDone =
  (result: keyof Results, stage: Stage): Stage =>
  async (workspace, options) =>
    (options.resume && workspace.results[result]) || stage(workspace, options);

function measureDrawn(workspace: Workspace, options: StageOptions): Promise<void> {
  const contests = drawQuestions(options.seed, options.drawn);
  // The report shows the questions of one seed.
  const kept = Object.entries(workspace.results.drawn ?? {}).filter(([name]) => name.startsWith(`${options.seed}.`));
  const drawn = Object.fromEntries(kept);
  workspace.save({ drawn });
  return measureQuestions(workspace, "drawn", chosen(contests, drawn, options), options.runs);
}

/** In the order in which they run. A stage first makes whatever it needs that is missing. */
export const STAGES: Record<string, Stage> = {
  logs: inputLogs,
  import: (workspace, { resume }) => (resume ? ensureStore(workspace) : measureImport(workspace)),
  peers: readDomain,
  twenty: (workspace, options) =>
    measureQuestions(workspace, "twenty", chosen(TWENTY_CONTESTS, workspace.results.twenty, options), options.runs),
  drawn: measureDrawn,
  pages: unlessDone("pages", measurePages),
  memory: unlessDone("memory", measureMemory),
  jsonb: unlessDone("jsonb", measureJsonb),
  "read-json": unlessDone("readJson", measureReadJson),
  postgraphile: (workspace, options) =>
    measurePostGraphile(workspace, chosen(TWENTY_CONTESTS, workspace.results.postgraphile, options), options.runs),
  load: unlessDone("load", (workspace, { seconds }) => measureLoad(workspace, seconds)),
};
