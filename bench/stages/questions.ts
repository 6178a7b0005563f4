import type { DuckDBConnection } from "@duckdb/node-api";
import { askDuckDb } from "../duckdb/answer.ts";
import { readDomain } from "../duckdb/domain.ts";
import { withActivities } from "../duckdb/table.ts";
import { median, note, RUNS, timed } from "../measure.ts";
import { withServer } from "../product/commands.ts";
import { findDisagreement } from "../questions/agreement.ts";
import { ask } from "../questions/ask.ts";
import type { Question } from "../questions/sets.ts";
import { type Domain, drawVariables } from "../questions/variables.ts";
import type { Answered } from "../results.ts";
import type { Workspace } from "../workspace.ts";
import { ensureStore } from "./import.ts";

/** Asks us and DuckDB in turn, with the same variables, and compares every answer. */
export async function measureQuestions(workspace: Workspace, questions: Question[]): Promise<void> {
  const dataDir = await ensureStore(workspace);
  const domain = await readDomain(workspace);
  await withActivities(workspace, (duckdb) =>
    withServer(dataDir, async (url) => {
      for (const question of questions) {
        const answered = await compare(question, domain, url, duckdb);
        note(
          `${question.name}: ${answered.ms.toFixed(1)} ms, DuckDB ${answered.duckdbMs.toFixed(1)} ms ${answered.disagreement ?? ""}`,
        );
        workspace.save({ questions: { ...workspace.results.questions, [question.name]: answered } });
      }
    }),
  );
}

async function compare(question: Question, domain: Domain, url: string, duckdb: DuckDBConnection): Promise<Answered> {
  const ours: number[] = [];
  const theirs: number[] = [];
  let disagreement: string | undefined;
  for (const run of RUNS) {
    const variables = drawVariables(domain, question, run);
    const answer = await timed(() => ask(url, question.source, variables).catch((error: Error) => error));
    const expected = await timed(() => askDuckDb(duckdb, question.name, variables));
    ours.push(answer.ms);
    theirs.push(expected.ms);
    const difference =
      answer.value instanceof Error ? answer.value.message : findDisagreement(answer.value, expected.value);
    disagreement ??= difference && `${difference}, with ${JSON.stringify(variables)}`;
  }
  return { ms: median(ours.slice(1)), duckdbMs: median(theirs.slice(1)), disagreement };
}
