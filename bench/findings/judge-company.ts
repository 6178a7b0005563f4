import { createJudgeReader } from "../../src/detect/ask.ts";
import { updateFindings } from "../../src/detect/judge.ts";
import { unpackProfile } from "../../src/detect/profile/profile.ts";
import { readDayStates, readSavedProfile } from "../../src/query/findings/judged-days.ts";
import { readRaisedFindings } from "../../src/query/findings/raised-findings.ts";
import type { Store } from "../../src/store/store.ts";
import { finishUpkeep } from "../../src/store/upkeep/upkeep.ts";
import { Writer } from "../../src/store/writing/writer.ts";
import { baselineAlarms } from "./baseline.ts";
import type { Alarm } from "./score.ts";

export async function loadCompany(store: Store, records: string[]): Promise<void> {
  const items = records.map((text, index) => ({ kind: "activity" as const, line: index + 1, text }));
  await new Writer(store).write("generated", items);
  await finishUpkeep(store);
}

/** What the product and the baseline raise on the same records. */
export async function judgeCompany(store: Store): Promise<{ findings: Alarm[]; baseline: Alarm[] }> {
  await updateFindings(store);
  const reader = createJudgeReader(store);
  const findings: Alarm[] = [];
  for (let after: number | undefined = 0; after !== undefined; ) {
    const batch = await readRaisedFindings(reader, after, ["MEDIUM", "HIGH"]);
    findings.push(...batch);
    after = batch.at(-1)?.raising;
  }
  const profiles = [];
  for (const { day } of await readDayStates(reader))
    profiles.push(unpackProfile((await readSavedProfile(reader, day)) as Buffer));
  return { findings, baseline: baselineAlarms(profiles) };
}
