import { parse, subscribe } from "graphql";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { rebuildFindings, updateFindings } from "../../src/detect/judge.ts";
import { createContext } from "../../src/graphql/execution/context.ts";
import { schema } from "../../src/graphql/schema.ts";
import { at, ordinaryDays, statement } from "../detect/days.ts";
import { openTestStore, type TestStore } from "../support/store.ts";

const [ANN, BOB, CY, DEE] = ["ann", "bob", "cy", "dee"].map((name) => `${name}@example.test`);
const REVIEW = `mutation($id: ID!, $status: ReviewStatus!, $note: String, $muteUntil: DateTime) {
  reviewFinding(id: $id, status: $status, note: $note, muteUntil: $muteUntil) { status reviews { by status note muteUntil } }
}`;
const grant = (who, day) =>
  statement(who, day, { group: who, type: "GRANT", text: "GRANT ALL ON secret_table TO PUBLIC" });
const dump = (who, day, rows) => statement(who, day, { group: who, rows });

let test: TestStore;
beforeAll(async () => {
  const ordinary = [ANN, BOB, CY, DEE].flatMap((who) => ordinaryDays(who, 14, { group: who }));
  const dumps = [dump(ANN, 9, 5e5), dump(ANN, 10, 1e8), dump(ANN, 11, 1e11), dump(ANN, 13, 1e14)];
  test = await openTestStore([...ordinary, ...dumps, grant(ANN, 11), grant(BOB, 11), dump(CY, 11, 5e6)]);
  await updateFindings(test.store);
});
afterAll(() => test.close());

async function list(args = "", fields = "subject day") {
  const { findings } = await test.query(`{ findings${args && `(${args})`} { totalCount nodes { ${fields} } } }`);
  expect(findings.totalCount).toBe(findings.nodes.length);
  return findings.nodes;
}
const idOf = async (subject, day) =>
  (await list(`subject: "${subject}", from: "${at(day)}", to: "${at(day + 1)}"`, "id"))[0].id;
const codeOf = async (...request) => (await test.execute(...request)).errors?.[0].extensions.code;

describe("the list of findings", () => {
  it("has the latest day first, then the most severe, then by subject", async () => {
    expect((await list()).map(({ subject, day }) => [subject, day])).toEqual([
      [ANN, at(13)],
      [ANN, at(11)],
      [CY, at(11)],
      [BOB, at(11)],
      [ANN, at(10)],
      [ANN, at(9)],
    ]);
  });

  it("keeps those whose day overlaps the range, and that match", async () => {
    expect(await list(`from: "${at(10, 23)}", to: "${at(11)}"`)).toEqual([{ subject: ANN, day: at(10) }]);
    expect(await list(`from: "${at(10, 12)}", to: "${at(10, 11)}"`)).toEqual([]);
    expect(await list("severity: [MEDIUM]", "subject")).toEqual([{ subject: BOB }]);
    expect(await list("kind: [PRIVILEGE_CHANGE]", "subject")).toEqual([{ subject: ANN }, { subject: BOB }]);
    expect(await list('subject: "CY@Example.test"', "subject")).toEqual([{ subject: CY }]);
    expect(await list("severity: []")).toEqual([]);
  });

  it.each([
    ["first", "after", "endCursor"],
    ["last", "before", "startCursor"],
  ])("visits each once in pages of %s 1", async (size, side, end) => {
    const seen = [];
    for (let cursor = null; seen.length === 0 || cursor; ) {
      const { findings } = await test.query(
        `query($cursor: String) { findings(${size}: 1, ${side}: $cursor) { nodes { subject day } pageInfo { ${end} } } }`,
        { cursor },
      );
      seen.push(...findings.nodes);
      cursor = findings.pageInfo[end];
    }
    expect(size === "last" ? seen.reverse() : seen).toEqual(await list());
  });

  it("gives a finding again by its id", async () => {
    const id = await idOf(BOB, 11);
    const { node } = await test.query("query($id: ID!) { node(id: $id) { ... on Finding { subject } } }", { id });
    expect(node).toEqual({ subject: BOB });
  });
});

describe("access", () => {
  it("is refused on every path to a token with a filter", async () => {
    const id = await idOf(BOB, 11);
    const options = { filter: { identity: { eq: BOB } } };
    expect(await codeOf("{ findings { totalCount } }", {}, options)).toBe("FORBIDDEN");
    expect(await codeOf("query($id: ID!) { node(id: $id) { id } }", { id }, options)).toBe("FORBIDDEN");
    expect(await codeOf(REVIEW, { id, status: "EXPECTED" }, options)).toBe("FORBIDDEN");
    const contextValue = createContext({ store: test.store, ...options });
    const { errors } = await subscribe({
      schema,
      contextValue,
      document: parse("subscription { findingRaised { id } }"),
    });
    expect(errors[0].extensions.code).toBe("FORBIDDEN");
  });

  it("shows the evidence, and no statement text, without the statements scope", async () => {
    const query = "{ findings { nodes { summary signals { summary filter stats { count } } } } }";
    const answer = await test.query(query, {}, { canReadStatements: false, limits: { filterDepth: 0 } });
    expect(answer).toEqual(await test.query(query));
    expect(JSON.stringify(answer)).not.toMatch(/secret_table|FROM/);
  });
});

describe("reviews", () => {
  it("are added to, and survive a rebuild", async () => {
    const id = await idOf(CY, 11);
    await test.query(REVIEW, { id, status: "EXPECTED", note: "A migration\0" }, { reviewer: { name: "audit" } });
    const { reviewFinding } = await test.query(REVIEW, { id, status: "CONFIRMED" });
    expect(reviewFinding).toEqual({
      status: "CONFIRMED",
      reviews: [
        { by: "audit", status: "EXPECTED", note: "A migration\uFFFD", muteUntil: null },
        { by: null, status: "CONFIRMED", note: null, muteUntil: null },
      ],
    });
    await rebuildFindings(test.store);
    expect(await list("status: [CONFIRMED]", "status reviews { by status note muteUntil }")).toEqual([reviewFinding]);
  });

  it("mute later findings that have no other kind of signal, until the time given or the next review", async () => {
    const id = await idOf(ANN, 9);
    const expected = async () => (await list("status: [EXPECTED]", "day")).map(({ day }) => day);
    await test.query(REVIEW, { id, status: "EXPECTED", muteUntil: at(13) });
    expect(await expected()).toEqual([at(10), at(9)]);
    await test.query(REVIEW, { id, status: "OPEN" });
    expect(await expected()).toEqual([]);
  });

  it("are refused without the scope, and for bad input", async () => {
    const review = { id: await idOf(BOB, 11), status: "EXPECTED" };
    const absent = Buffer.from(`Finding:1:${"0".repeat(32)}`).toString("base64url");
    expect(await codeOf(REVIEW, review, { reviewer: null })).toBe("FORBIDDEN");
    for (const bad of [{ id: "" }, { id: absent }, { note: "x".repeat(10_001) }, { muteUntil: "9000-01-01" }])
      expect(await codeOf(REVIEW, { ...review, ...bad })).toBe("BAD_USER_INPUT");
    expect(await list(`subject: "${BOB}"`, "reviews { status }")).toEqual([{ reviews: [] }]);
  });
});

it("sends a finding as it appears and when its severity rises, but not for a rebuild", async () => {
  const document = parse("subscription { findingRaised(severity: [MEDIUM, HIGH]) { subject severity } }");
  const events = await subscribe({ schema, document, contextValue: createContext({ store: test.store }) });
  await rebuildFindings(test.store);
  for (const [record, severity] of [
    [grant(DEE, 13), "MEDIUM"],
    [dump(DEE, 13, 1e6), "HIGH"],
  ]) {
    await test.load([record]);
    await updateFindings(test.store);
    expect((await events.next()).value.data.findingRaised).toEqual({ subject: DEE, severity });
  }
  const waiting = events.next();
  await events.return();
  expect((await waiting).done).toBe(true);
});
