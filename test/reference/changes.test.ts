import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { prune } from "../../src/store/upkeep/prune.ts";
import { openTestStore, type TestStore } from "../support/store.ts";
import { expectAgreement, inStoredOrder, runs, SEED, TIMEOUT_MS, toLines } from "./agreement.ts";
import { readActivities } from "./api/activity.ts";
import { compare } from "./api/order.ts";
import { AUTUMN, instant } from "./draw/instants.ts";
import { questions } from "./draw/questions.ts";
import { drawRecords } from "./draw/records.ts";

describe("the API agrees with the reference", { timeout: TIMEOUT_MS }, () => {
  const records = drawRecords(AUTUMN, SEED + 2000, 250);
  const [early, late] = [records.slice(0, -25), records.slice(-25)];
  let api: TestStore;
  let round = 0;

  beforeEach(async () => {
    api = await openTestStore(toLines(early));
    await api.refresh();
  });
  afterEach(() => api.close());

  async function expectAnswersOf(stored, count: number, keep?) {
    const activities = await inStoredOrder(api, stored, keep);
    return expectAgreement(api, activities, questions(AUTUMN), runs(count, SEED + 2000 + round++));
  }

  it("while late records wait to be rolled up, and after", async () => {
    await api.load(toLines([...late, ...early.slice(0, 20)]));
    expect(await expectAnswersOf(records, 80)).toBeGreaterThan(0.1);
    await api.refresh();
    expect(await expectAnswersOf(records, 40)).toBeGreaterThan(0.1);
  });

  it("after pruning at any instant", async () => {
    for (const before of fc.sample(instant(AUTUMN), { seed: SEED, numRuns: 3 }).sort(compare)) {
      await prune(api.store, before);
      await expectAnswersOf(early, 25, ({ time }) => time >= before);
    }
  });

  it("when pruned records are loaded again", async () => {
    const before = readActivities(early)[0].time;
    await api.load(toLines(late));
    await prune(api.store, before);
    await expectAnswersOf(records, 20, ({ time }) => time >= before);
    await api.load(toLines(records));
    await expectAnswersOf(records, 20);
    await api.refresh();
    await expectAnswersOf(records, 20);
  });
});
