import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { openStore } from "../../src/store/store.ts";
import { generateCompany } from "./generate.ts";
import { judgeCompany, loadCompany } from "./judge-company.ts";
import { type Result, report } from "./report.ts";
import { score } from "./score.ts";

/** The rules were tuned on seeds 1 to 5, and changed once more after a run on 101 to 105. */
const REPORTED_SEEDS = "201,202,203,204,205";

async function evaluate(seed: number): Promise<Result> {
  const dataDir = await mkdtemp(join(tmpdir(), "auditgraph-findings-"));
  const store = await openStore({ dataDir });
  try {
    const { records, ...truth } = generateCompany(seed);
    await loadCompany(store, records);
    const { findings, baseline } = await judgeCompany(store);
    const { logging } = truth.company;
    return {
      seed,
      logging,
      records: records.length,
      findings: score(truth, findings),
      baseline: score(truth, baseline),
    };
  } finally {
    await store.close();
    await rm(dataDir, { recursive: true });
  }
}

const { values } = parseArgs({ options: { seeds: { type: "string", default: REPORTED_SEEDS } } });
const results: Result[] = [];
for (const seed of values.seeds.split(",").map(Number)) {
  if (!Number.isInteger(seed) || seed < 0) throw new Error(`--seeds is ${values.seeds}, but must be like 1,2,3.`);
  const result = await evaluate(seed);
  for (const { summary } of result.findings.falseAlarms) console.error(`seed ${seed}, false: ${summary}`);
  for (const { kind, subjects } of result.findings.missed)
    console.error(`seed ${seed}, missed: ${kind} of ${subjects}`);
  results.push(result);
}
console.log(report(results));
