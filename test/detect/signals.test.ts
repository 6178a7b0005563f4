// One company, in which each identity has a story of its own on the last day.
import { afterAll, beforeAll, expect, it } from "vitest";
import { updateFindings } from "../../src/detect/judge.ts";
import { SIGNAL_KINDS } from "../../src/model/findings.ts";
import { codeBlocks, readPage } from "../cli/support/documents.ts";
import { openTestStore, type TestStore } from "../support/store.ts";
import { at, failedLogin, ordinaryDays, repeat, statement } from "./days.ts";

const TODAY = 25;
const person = (name) => `${name}@example.test`;
const today = (name, given) => statement(person(name), TODAY, given);
const ADMIN = { group: "DBA" };
const SERVICE = { application: "shop 1.0", host: "10.9.0.1" };
const roundTheClock = (who, repo, hours) =>
  repeat(hours, (hour) => repeat(2, () => statement(who, 0, { ...SERVICE, hour, repo })));

const INCIDENTS = {
  BULK_READ: [person("bulk"), [today("bulk", { rows: 250_000, label: "EMAIL" })]],
  SUSTAINED_READ: [person("slow"), repeat(4, (back) => statement(person("slow"), TODAY - back, { rows: 700 }))],
  NEW_DATA: [person("curious"), [today("curious", { label: "SSN", dataset: "people.staff" })]],
  SWEEP: [person("sweeper"), repeat(12, (n) => today("sweeper", { dataset: `other.t${n}`, rows: 1 }))],
  PROBING: [person("prober"), repeat(8, (n) => today("prober", { dataset: `closed.t${n}`, isError: true }))],
  LOGIN_ATTACK: ["203.0.113.9", repeat(8, (n) => failedLogin(`guess${n}`, TODAY, "203.0.113.9"))],
  NEW_CLIENT: [person("robbed"), [today("robbed", { host: "198.51.100.7", application: "sqlmap" })]],
  ACCOUNT_BY_HAND: [
    "svc_borrowed",
    repeat(7, (n) => statement("svc_borrowed", TODAY, { ...SERVICE, session: "shell", text: `SELECT c${n} FROM t` })),
  ],
  UNUSUAL_HOUR: [person("owl"), repeat(20, () => today("owl", { hour: 2, rows: 1 }))],
  DORMANT_IDENTITY: [person("gone"), [...ordinaryDays(person("gone"), 4), today("gone")]],
  DESTRUCTION: [person("vandal"), [today("vandal", { type: "DROP TABLE", rows: 0 })]],
  PRIVILEGE_CHANGE: [person("climber"), [today("climber", { type: "GRANT", rows: 0 })]],
  SILENT_SOURCE: ["ledger", roundTheClock("svc_ledger", "ledger", TODAY * 24 + 10)],
};

const HARMLESS = {
  "a weekly report": repeat(4, (week) => statement(person("reporter"), TODAY - 7 * week, { rows: 300_000 })),
  "a new colleague": repeat(3, () => today("newcomer", { host: "10.7.7.7", application: "DBeaver" })),
  "a new address": [today("traveller", { host: "192.0.2.50" })],
  "a new version of a tool": [today("traveller", { host: "192.0.2.51", application: "psql 18.1" })],
  "mistyped passwords": repeat(6, () => failedLogin(person("reporter"), TODAY, "10.1.0.5")),
  "a table of one's own": ["CREATE TABLE", "DROP TABLE"].map((type) =>
    today("reporter", { type, dataset: "shop.mine" }),
  ),
  "an administrator's work": [
    ...repeat(3, (n) => statement(person("dba1"), 5 * n, { ...ADMIN, type: "GRANT", rows: 0 })),
    today("dba2", { ...ADMIN, type: "GRANT", rows: 0 }),
  ],
  "a deployment": repeat(60, (n) =>
    statement("svc_shop", TODAY, { application: "shop 1.1", host: "10.9.4.4", text: `SELECT v${n % 6} FROM t` }),
  ),
};

let test: TestStore;
let findings = [];
beforeAll(async () => {
  const names = "bulk slow curious sweeper prober robbed owl vandal climber reporter traveller".split(" ");
  test = await openTestStore([
    ...names.flatMap((name) => ordinaryDays(person(name), TODAY + 1, { label: "EMAIL" })),
    ...["dba1", "dba2"].flatMap((name) => ordinaryDays(person(name), TODAY + 1, ADMIN)),
    ...ordinaryDays("svc_borrowed", TODAY + 1, SERVICE),
    ...roundTheClock("svc_shop", "shop", (TODAY + 1) * 24),
    ...Object.values(INCIDENTS).flatMap(([, records]) => records),
    ...Object.values(HARMLESS).flat(),
  ]);
  await updateFindings(test.store);
  const answer = await test.query(`{ findings { nodes { subject day severity summary signals {
    kind summary observed expected unit filter stats { count records { sum } distinct(of: DATASET) } } } } }`);
  findings = answer.findings.nodes;
});
afterAll(() => test.close());

const about = (subject) => findings.find((finding) => finding.subject === subject && finding.day === at(TODAY));

it.each(Object.keys(SIGNAL_KINDS))("finds the plain case of %s worth a person's time", (kind) => {
  const finding = about(INCIDENTS[kind][0]);
  expect(finding.signals.map((signal) => signal.kind)).toEqual([kind]);
  expect(finding.severity).not.toBe("LOW");
});

it(`raises nothing at all for ${Object.keys(HARMLESS).join(", ")}`, () => {
  const subjects = Object.values(INCIDENTS).map(([subject]) => subject);
  expect(findings.filter(({ subject }) => !subjects.includes(subject)).map(({ summary }) => summary)).toEqual([]);
});

it("gives each signal's number again from its activities, and from its filter", async () => {
  for (const { observed, unit, stats, filter } of findings.flatMap(({ signals }) => signals)) {
    expect({ rows: stats.records.sum, activities: stats.count, datasets: stats.distinct }[unit]).toBe(observed);
    const again = await test.query("query($filter: ActivityFilter) { stats(filter: $filter) { count } }", { filter });
    expect(again.stats.count).toBe(stats.count);
  }
});

it("says what it saw and what is usual", () => {
  expect(about(person("bulk")).signals[0]).toMatchObject({
    summary: "Read 250,400 rows labelled EMAIL; on a usual day, 400.",
    observed: 250_400,
    expected: 400,
  });
  expect(about("ledger").summary).toBe(
    "ledger logged nothing for 13 hours from 2026-03-27 10:00 UTC; in those hours it usually logs 26 activities.",
  );
});

it("rates a weak signal LOW, two of them MEDIUM, and a guessed password HIGH", async () => {
  const severityAfter = async (subject, records) => {
    await test.load(records);
    await updateFindings(test.store);
    const query = "query($subject: String) { findings(subject: $subject) { nodes { severity } } }";
    return (await test.query(query, { subject })).findings.nodes.map(({ severity }) => severity);
  };
  const who = person("dba2");
  expect(
    await severityAfter(
      who,
      repeat(5, () => today("dba2", { ...ADMIN, hour: 1 })),
    ),
  ).toEqual(["LOW"]);
  expect(await severityAfter(who, [today("dba2", { ...ADMIN, rows: 1000 })])).toEqual(["MEDIUM"]);
  const entry = statement("guess3", TODAY, { hour: 12, host: "203.0.113.9" });
  expect(await severityAfter("203.0.113.9", [entry])).toEqual(["HIGH"]);
});

it("answers the manual's query, and takes its review", async () => {
  const [query, review] = codeBlocks(readPage("docs/findings.md")).filter(({ language }) => language === "graphql");
  const [{ id }] = (await test.query(query.code)).findings.nodes;
  expect(await test.query(review.code, { id })).toEqual({ reviewFinding: { status: "EXPECTED" } });
});
