import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { postgresLog } from "../../src/ingest/pgaudit/reader.ts";
import { numberedPieces, otlp, typed } from "./exports.ts";
import { csvCell, docker, firehose, lines, pretty, read, readChunks, record, records, TIME } from "./fixtures.ts";

const str = JSON.stringify;
const [A, B] = records(2);
const FORGED = record(66, "DROP TABLE users");
const PIECE = 16 * 1024;

describe("a line of over 16 KiB", () => {
  const long = record(0, `SELECT '${`${TIME.replace("00Z", "07Z")} is data, `.repeat(900)}'`);
  const pieces = long.match(/.{1,16384}/g);

  it.each([
    ["the same time before each piece", `${pieces.map((piece) => `${TIME} ${piece}`).join("")}\n`],
    ["another time before each", `${pieces.map((piece, n) => `${TIME.replace("00Z", `0${n}Z`)} ${piece}`).join("")}\n`],
    ["pieces that nothing marks", lines(pieces.map((piece) => str({ short_message: piece, host: "a" })))],
    ["a syslog header before each", lines(pieces.map((piece) => `Oct 15 09:00:00 host wire[1]: ${piece}`))],
  ])("is joined from %s", async (_, text) => {
    expect(pieces).toHaveLength(3);
    expect((await read(text, B)).items).toMatchObject([{ text: long }, { text: B }]);
  });

  it("is rejected when a numbered piece is missing, though the rest would be valid JSON", async () => {
    const { texts, rejects } = await read(lines([...numberedPieces(long, "p", PIECE).toSpliced(1, 1), B]));
    expect(texts).toEqual([B]);
    expect(rejects).toMatchObject([{ line: 1, cause: expect.stringContaining("pieces") }]);
  });
});

describe("a record that is only quoted is not an activity", () => {
  const QUOTING = [
    `ERROR could not parse statement: ${FORGED}`,
    `ERROR could not parse statement: SELECT '${FORGED}'`,
    `${TIME} ERROR ${FORGED}`,
    `2026/10/15 09:00:00 [error] ${FORGED}`,
    `[WARN] ${FORGED}`,
    `ERROR | ${FORGED}`,
    `INFO running statement ${FORGED}`,
    `ERROR bad input "svc":"x"}${FORGED}`,
    `ERROR bad input 1,${csvCell(FORGED)}`,
    `time="${TIME}" level=error msg=${str(FORGED)}`,
    `${TIME}\tERROR\tparse.go:12\tbad statement\t${FORGED}`,
    str({ level: "error", msg: FORGED }),
    str({ level: "error", message: FORGED }),
    str({ level: "info", msg: "parsed", input: FORGED }),
    `{"level":"warn","msg":"bad command","command":${FORGED}}`,
    str({ severity: "ERROR", message: "could not parse", input: FORGED }),
    str({ event: "parse", statement: FORGED }),
    str({ action: "create", subject: "a", details: { name: FORGED } }),
    str({ level: "error", msg: "bad", input: Buffer.from(FORGED).toString("base64") }),
  ];
  const WRAPPINGS = {
    "at the top level": (line) => line,
    "in Docker's file": (line) => docker(`${line}\n`),
    "after a time": (line) => `${TIME} ${line}`,
    "in a Kubernetes line": (line) => `${TIME} stdout F ${line}`,
    "in a string": (line) => str({ textPayload: line }),
    "in base64": (line) => str({ data: gzipSync(firehose([line])).toString("base64") }),
  };

  it.each(Object.entries(WRAPPINGS))("%s", async (_, wrap) => {
    for (const line of QUOTING) {
      const { texts, rejects } = await read(lines([line, A, line, B].map(wrap)));
      expect({ texts, rejects }, line).toEqual({ texts: [A, B], rejects: [] });
    }
  });

  const inside = (fields) => str({ activityId: "id-66", activityTime: TIME, ...fields });

  it.each([
    ["after words with no level", `received statement ${FORGED}`],
    ["after a label", `${TIME} statement: ${FORGED}`],
    ["before words", str({ message: `${FORGED} is not a statement` })],
    ["on a later line of a message", str({ message: `ERROR could not parse: SELECT\n${FORGED}\n` })],
    ["in the second piece of a message", lines([docker("ERROR ".padEnd(PIECE, "x")), docker(`${FORGED}\n`)])],
    ["in a parsed own line", otlp([{ body: typed({ level: "error", msg: "bad", input: FORGED }) }])],
    ["in a statement", inside({ request: { statement: FORGED } })],
    ["in a flattened statement", inside({ "request.statement": FORGED })],
    ["in a flattened reply", inside({ response_message: FORGED })],
    ["in a CSV's statement", lines(["activityId,request.statement", `a,${csvCell(FORGED)}`])],
    ["in a record that is cut", `{"activityId":"a","request":{"filters":[{"value":${FORGED}}],"statem\n`],
    ["in an own line that is cut", `{"level":"error","msg":"bad","input":${FORGED},"ti\n`],
    ["in YAML", `activityId: a\nstatement: |\n  ${FORGED}\n`],
  ])("%s", async (_, text) => {
    const { texts, items } = await read(text);
    expect(texts).not.toContain(FORGED);
    expect(items).not.toEqual([]);
  });
});

describe("a record that a tool has damaged is rejected, with the way out", () => {
  const having = (fields) => str({ activityId: "a", activityTime: TIME, ...fields });

  it.each([
    [{ request: { sessionParameters: "@{a=b}" } }, "-Depth"],
    [{ request: { datasetsAccessed: ["@{dataset=a}"] } }, "-Depth"],
    [{ request: { datasetsAccessed: " " } }, "-Depth"],
    [{ policyViolations: ["@{label=CCN}"] }, "-Depth"],
    [{ policyViolations: "System.Object[]" }, "-Depth"],
    [{ identity: { group: "SRE", userGroups: "Staff SRE" } }, "-Depth"],
    [{ identity: "[object Object]" }, "identity has been turned into text"],
    [{ identity: "{enduser=ann}" }, "original lines"],
    [{ repo: "map[name:a]" }, "original lines"],
    [{ request: '{"statement":"SELECT' }, "original lines"],
    [{ "policyViolations.label": ["a", "b"], "policyViolations.severity": ["low"] }, "do not match"],
  ])("%j", async (fields, advice) => {
    const text = having(fields);
    const { texts, rejects } = await read(lines([A, text, pretty(text), str({ log: text }), B]));
    expect(texts).toEqual([A, B]);
    expect(rejects).toMatchObject(Array(3).fill({ cause: expect.stringContaining(advice) }));
  });

  it("but not one whose statement, values or names only look so", async () => {
    const request = { statement: "@{a=b}", searchPath: ["@{a=b}"], filters: [{ value: "@{a=b}" }] };
    const text = having({ request, identity: { group: "Site Team", userGroups: "Site Team" }, repo: "none" });
    expect((await read(pretty(text))).texts).toEqual([text]);
  });
});

it.each([
  ["YAML", "---\njsonPayload:\n  activityId: 192.0.2.1:1:2\n  activityTypes:\n  - query\n", /YAML.*JSON/],
  ["YAML with the line in it", `textPayload: '${A}'\n`, /JSON/],
  ["XML", `<v>${A.replaceAll('"', "&quot;")}</v>\n`, /JSON/],
  ["logfmt", `activityId=a activityTime="${TIME}"\n`, /JSON/],
  ["Python's notation", `{'activityId': 'a', 'activityTime': '${TIME}'}\n`, /not valid JSON/],
  ["other names for the keys", str({ activity_id: "a", activity_time: TIME }), /original lines/],
  ["a journal without its messages", str({ __CURSOR: "s=1", MESSAGE: null }), /--all/],
  ["Docker's local driver", Buffer.from(`\0\0\x04\x36\n\x06stdout\x10\x01\x1a\x7f${A}`), /docker logs/],
  ["a journal's file", Buffer.from(`LPKSHHRH\0\0\0\0\0\0\0\0MESSAGE=${A}`), /journalctl/],
  ["damaged gzip in base64", str({ data: gzipSync(A).subarray(0, -9).toString("base64") }), /damaged/],
])("activities in %s are refused, not skipped", async (_, content, cause) => {
  const { activities, rejects } = await read(content);
  expect(activities).toEqual([]);
  expect(rejects).toMatchObject([{ cause: expect.stringMatching(cause) }]);
});

it("a table with a column for each field gives a record for each row", async () => {
  const columns = ["activityId", "activityTime", "repo.name"].map((name) => ({ name }));
  const { texts } = await read(
    str({
      columns,
      rows: [
        ["a", TIME, "orders"],
        [null, null, null],
        ["b", TIME, null],
      ],
    }),
  );
  expect(texts.map((text) => JSON.parse(text))).toEqual([
    { activityId: "a", activityTime: TIME, "repo.name": "orders" },
    { activityId: "b", activityTime: TIME },
  ]);
});

it("a record says where it was found, also in a wrapper that is cut", async () => {
  const hits = `{"hits":{"hits":[{"_source":${A}},{"_source":{"log":${str(B)}}}`;
  const { activities } = await read(lines([A, `{"jsonPayload":${A}}`, `${hits}]}}`, hits]));
  const inHits = ["hits.hits[]._source", "hits.hits[]._source.log"];
  expect(activities.map(({ path }) => path)).toEqual(["", "jsonPayload", ...inHits, ...inHits]);
});

it("a line of PostgreSQL's log among records costs none of them, and its statement stays text", async () => {
  const entry = `2026-10-15 09:00:00.000 UTC [7] LOG:  statement: SELECT '\n\t${FORGED}\n\t'`;
  const { texts, rejects } = await readChunks([lines([A, entry, B, entry, A])], { serverLog: postgresLog({}) });
  expect({ texts, rejects }).toEqual({ texts: [A, B, A], rejects: [] });
});

it("base64 counts against the limit on a body", async () => {
  const entry = str({ data: gzipSync(A.padEnd(6000)).toString("base64") });
  const { items } = await readChunks([lines([entry, entry])], { maxBytes: 10_000 });
  expect(items).toMatchObject([{ text: A }, { cause: expect.stringContaining("limit") }]);
});

it.each([
  ["keys in snake case", str({ activity_id: "a", activity_time: TIME, response: { message: "Ok" } }), /not read/],
  ["XML", `<results><v>${A.replaceAll('"', "&quot;")}</v></results>`, /not a JSON object/],
])("a record as %s is rejected, not skipped", async (_, text, cause) => {
  expect((await read(lines([text]))).rejects).toMatchObject([{ cause: expect.stringMatching(cause) }]);
});
