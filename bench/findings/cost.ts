// Times judging in a store that holds data. It makes only derived rows anew, and changes no finding.
import { parseArgs } from "node:util";
import { rebuildFindings, updateFindings } from "../../src/detect/judge.ts";
import { openStore } from "../../src/store/store.ts";
import { describeMachine, figure } from "../report/markdown.ts";

const { values } = parseArgs({ options: { "data-dir": { type: "string" }, "database-url": { type: "string" } } });
const { "data-dir": dataDir, "database-url": databaseUrl } = values;
if (!dataDir && !databaseUrl) throw new Error("Give --data-dir or --database-url.");
const store = await openStore(dataDir ? { dataDir } : { databaseUrl: databaseUrl as string });

async function time(what: string, work: () => Promise<void>): Promise<void> {
  const [startedAt, before] = [performance.now(), process.cpuUsage()];
  await work();
  const { user, system } = process.cpuUsage(before);
  const seconds = figure((performance.now() - startedAt) / 1000, 2);
  console.log(`${what}: ${seconds} s, with ${figure((user + system) / 1e6, 2)} s of CPU in Node.js`);
}

try {
  console.log(describeMachine());
  await time("Judging every day", () => rebuildFindings(store));
  // The last day may hold only a few records, so the one before it is judged with it.
  await store.pool.query(
    "delete from auditgraph.judged_days where day >= (select max(day) - 1 from auditgraph.judged_days)",
  );
  await time("Judging the last two days", () => updateFindings(store));
} finally {
  await store.close();
}
