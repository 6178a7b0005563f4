import type { DuckDBConnection } from "@duckdb/node-api";
import { askDuckDb } from "../duckdb/answer.ts";
import { readDomain } from "../duckdb/domain.ts";
import { withActivities } from "../duckdb/table.ts";
import { median, note, timed } from "../measure.ts";
import { withServer } from "../product/commands.ts";
import { findDisagreement } from "../questions/agreement.ts";
import { ask } from "../questions/ask.ts";
import type { Contest } from "../questions/contest.ts";
import type { Domain } from "../questions/variables.ts";
import type { Answered } from "../results.ts";
import type { Workspace } from "../workspace.ts";
import { ensureStore } from "./import.ts";

interface Contenders {
  url: string;
  duckdb: DuckDBConnection;
}

/** Asks us and DuckDB in turn, with the same variables, and compares every answer. Each result is saved at once. */
export async function measureQuestions(
  workspace: Workspace,
  set: "twenty" | "drawn",
  contests: Contest[],
  runs: number,
): Promise<void> {
  if (contests.length === 0) return;
  const dataDir = await ensureStore(workspace);
  const domain = await readDomain(workspace);
  await withActivities(workspace, (duckdb) =>
    withServer(dataDir, async (url) => {
      for (const contest of contests) {
        const answered = await compare(contest, domain, runs, { url, duckdb });
        const { ms, duckdbMs, disagreement = "" } = answered;
        note(`${contest.name}: ${ms.toFixed(1)} ms, DuckDB ${duckdbMs.toFixed(1)} ms ${disagreement}`);
        workspace.save({ [set]: { ...workspace.results[set], [contest.name]: answered } });
      }
    }),
  );
}

async function compare(contest: Contest, domain: Domain, runs: number, { url, duckdb }: Contenders): Promise<Answered> {
  const ours: number[] = [];
  const theirs: number[] = [];
  let disagreement: string | undefined;
  for (let run = 0; run <= runs; run++) {
    const { variables, statements } = contest.prepare(domain, run);
    const answer = await timed(() => ask(url, contest.source, variables).catch((error: Error) => error));
    const expected = await timed(() => askDuckDb(duckdb, statements));
    ours.push(answer.ms);
    theirs.push(expected.ms);
    const difference =
      answer.value instanceof Error ? answer.value.message : findDisagreement(answer.value, expected.value);
    disagreement ??= difference && `${difference}, with ${JSON.stringify(variables)}`;
  }
  // Run 0 only warms up.
  const [ms, duckdbMs] = [median(ours.slice(1)), median(theirs.slice(1))];
  return { description: contest.description, ms, duckdbMs, disagreement };
}
