import { afterEach, expect, it } from "vitest";
import { rebuildFindings, updateFindings } from "../../src/detect/judge.ts";
import { parseInstant } from "../../src/query/time/instant.ts";
import { prune } from "../../src/store/upkeep/prune.ts";
import { openTestStore, type TestStore } from "../support/store.ts";
import { at, failedLogin, ordinaryDays, repeat, statement } from "./days.ts";

const ANN = "ann@example.test";
const ordinary = ordinaryDays(ANN, 10);
const dump = statement(ANN, 9, { rows: 500_000 });
const attack = repeat(20, () => failedLogin("root", 1, "203.0.113.9"));

const opened: TestStore[] = [];
afterEach(() => Promise.all(opened.splice(0).map((test) => test.close())));

async function open(records) {
  const test = await openTestStore(records);
  opened.push(test);
  return test;
}

async function judge(test) {
  await updateFindings(test.store);
  const { findings } = await test.query(`{ findings { nodes {
    id subject from to severity summary status signals { kind summary observed expected filter } } } }`);
  return findings.nodes;
}

it("gives the same findings in whatever order the records arrive, and whoever judges them", async () => {
  const records = [...attack, ...ordinary, dump];
  const atOnce = await judge(await open(records));
  expect(atOnce.map(({ subject }) => subject)).toEqual([ANN, "203.0.113.9"]);

  const test = await open([]);
  for (const remainder of [2, 0, 1]) {
    await test.load(records.filter((_, index) => index % 3 === remainder).reverse());
    await Promise.all([updateFindings(test.store), updateFindings(test.store)]);
  }
  expect(await judge(test)).toEqual(atOnce);
  await test.refresh();
  await rebuildFindings(test.store);
  expect(await judge(test)).toEqual(atOnce);
});

it("judges the latest day first when time is short, and the others in later rounds", async () => {
  const test = await open([...attack, ...ordinary, dump]);
  const subjects = async () => (await test.query("{ findings { nodes { subject } } }")).findings.nodes;
  await updateFindings(test.store, undefined, 0);
  expect(await subjects()).toEqual([{ subject: ANN }]);
  for (let round = 0; round < 10; round++) await updateFindings(test.store, undefined, 0);
  expect(await subjects()).toEqual([{ subject: ANN }, { subject: "203.0.113.9" }]);
});

it("with too little history, raises only what needs none, and says so", async () => {
  const early = [statement(ANN, 1, { rows: 500_000 }), statement(ANN, 1, { type: "GRANT" })];
  const [finding, ...others] = await judge(await open([...ordinaryDays(ANN, 2), ...early, ...attack]));
  expect(others).toEqual([]);
  expect(finding.signals).toMatchObject([{ kind: "LOGIN_ATTACK", expected: null }]);
  expect(finding.summary).toContain("too little history");
});

it("withdraws a finding that late records explain, and keeps its review for its return", async () => {
  const test = await open([...ordinary, dump]);
  const [{ id }] = await judge(test);
  await test.query("mutation($id: ID!) { reviewFinding(id: $id, status: CONFIRMED) { id } }", { id });
  await test.load([statement(ANN, 2, { rows: 400_000 })]);
  expect(await judge(test)).toEqual([]);
  await test.load([statement(ANN, 9, { rows: 1e8 })]);
  expect(await judge(test)).toMatchObject([{ id, status: "CONFIRMED" }]);
});

it("prunes a finding with its evidence, and judges the rest as if that had never been stored", async () => {
  const test = await open([...attack, ...ordinary, dump]);
  const [ofDump] = await judge(test);
  await prune(test.store, parseInstant(at(2), 0n));
  expect((await test.query("{ findings { nodes { id } } }")).findings.nodes).toEqual([{ id: ofDump.id }]);
  expect(await judge(test)).toEqual([ofDump]);
  await prune(test.store, parseInstant(at(6), 0n));
  expect(await judge(test)).toEqual([]);
});

it("knows an identity that was last seen before the weeks that it compares with", async () => {
  const hostile = `\u001b[2J${"x".repeat(5000)}@example.test`;
  const test = await open([...ordinaryDays(ANN, 22), statement(hostile, -200), statement(hostile, 21)]);
  const [{ subject, summary, signals }] = await judge(test);
  expect([subject, signals[0].kind]).toEqual([hostile.toLowerCase(), "DORMANT_IDENTITY"]);
  expect(summary).toMatch(/^\uFFFD\[2jx{76}… was active again after 221 days/);
});
