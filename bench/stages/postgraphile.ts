import { readDomain } from "../duckdb/domain.ts";
import { median, note, timed } from "../measure.ts";
import { ensureFlatTable } from "../postgres/flat-table.ts";
import { withPostGraphile } from "../postgres/postgraphile.ts";
import { withPostgres } from "../postgres/server.ts";
import { ask } from "../questions/ask.ts";
import { type Question, readQuestions } from "../questions/sets.ts";
import { drawVariables } from "../questions/variables.ts";
import type { Workspace } from "../workspace.ts";

const EXPRESSIBLE = readQuestions(new URL("../postgres/questions.graphql", import.meta.url));

export async function measurePostGraphile(workspace: Workspace, chosen: Question[], runs: number): Promise<void> {
  const questions = EXPRESSIBLE.filter(({ name }) => chosen.some((question) => question.name === name));
  if (questions.length === 0) return;
  const domain = await readDomain(workspace);
  await withPostgres(await ensureFlatTable(workspace), (_client, connection) =>
    withPostGraphile(connection, async (url) => {
      for (const question of questions) {
        const times: number[] = [];
        for (let run = 0; run <= runs; run++)
          times.push((await timed(() => ask(url, question.source, drawVariables(domain, question, run)))).ms);
        const ms = median(times.slice(1));
        note(`${question.name}: PostGraphile ${ms.toFixed(1)} ms`);
        workspace.save({ postgraphile: { ...workspace.results.postgraphile, [question.name]: ms } });
      }
    }),
  );
}
