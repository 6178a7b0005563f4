import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { exportRecords } from "../../src/graphql/execution/export-records.ts";
import { exactValue } from "./support/exact-value.ts";
import { readPages } from "./support/pages.ts";
import { useApi } from "./support/setup.ts";

// Does not compress, so no index entry can hold it.
const LONG_TEXT = Array.from({ length: 200 }, (_, n) => createHash("sha256").update(`${n}`).digest("hex")).join("");

const MEMBERS = {
  "a NUL and half a surrogate pair": String.raw`"request":{"statement":"SELECT a\u0000, b\ud800"},"identity":{"repoUser":"x\u0000"},"k\u0000\udc00":1`,
  "numbers past 32 bits": '"response":{"records":4000000000,"bytes":7000000000000}',
  "numbers past 64 bits": `"order":98765432109876543210,"request":{"limit":{"rows":-${"9".repeat(400)}}}`,
  "numbers too large for their column":
    '"response":{"records":1e400,"bytes":98765432109876543210,"executionTimeNanos":-1e30}',
  "long integers in blocks that repeat":
    '"repo":{"name":"n","shard":9007199254740993},"client":{"connectionId":"n","connectionTimeNanos":1777593500000000001}',
  "numbers written in other ways":
    '"a":[1.0,1e3,-0,0.10,1E-400,0.1234567890123456789012],"response":{"records":1.0,"bytes":1e3,"executionTimeNanos":-0}',
  "numbers in quotes": '"response":{"records":"5","bytes":"007"},"repo":{"port":"5432"}',
  "long text in every dimension": `"identity":{"repoUser":"${LONG_TEXT}","group":"${LONG_TEXT}"},"repo":{"id":"${LONG_TEXT}"},
    "client":{"connectionId":"${LONG_TEXT}","applicationName":"${LONG_TEXT}"},"policyViolations":[{"policyName":"${LONG_TEXT}"}],
    "request":{"statement":"${LONG_TEXT}","fieldsAccessed":[{"field":"${LONG_TEXT}","label":"${LONG_TEXT}"}]}`,
  "nulls and wrong types":
    '"identity":null,"repo":[],"client":"none","request":{"statement":5,"datasetsAccessed":null},"response":{},"policyViolations":{},"blockedQuery":"no"',
  "empty text and false flags":
    '"svc":"","request":{"statement":"","isSensitive":false},"response":{"isError":false,"records":null},"policyViolated":false',
  "duplicate keys":
    '"svc":"first","svc":"second","response":{"records":1,"records":2},"repo":{"name":"one"},"repo":{"id":"two"}',
  "escaped keys": String.raw`"\u0073vc":"escaped","re\u0071uest":{"st\u0061tement":"SELECT \"\u00e9\/\\\""},"a\"b":{"}":"{"}`,
  "odd white space":
    ' \t"request" \r\n: { "statement" : "SELECT  1\\n" , "filters" : [ 1 , { } ] } ,\n"response"\t:\t{ "records" :\n3 } ',
  "keys that objects inherit":
    '"__proto__":{"svc":"inherited"},"constructor":1,"request":{"__proto__":{"statement":"inherited"},"sessionParameters":{"__proto__":{"toString":2}}}',
  "text that COPY and arrays treat specially": String.raw`"svc":"\\.\n\\N\t\r","activityTypes":["NULL","{a,\"b\"}","\\"],"request":{"statement":"\u2028 😀 $1 %s"}`,
  "a time twin that disagrees": '"activityTimeNanos":1777593600000000001,"time":"yesterday"',
};

const LINES = Object.entries(MEMBERS).map(([name, members]) => [
  name,
  `{"activityId":"${name}","activityTime":"2026-05-01 00:00:00 +0000 UTC",${members}}`,
]);

describe("hard values", () => {
  const api = useApi(LINES.map(([, line]) => line));
  const read = async (name: keyof typeof MEMBERS, selection: string) =>
    (await api.query(`{ activity(activityId: "${name}") { ${selection} } }`)).activity;

  it.each(LINES)("come back in raw: %s", async (name, line) => {
    expect(exactValue((await read(name, "raw")).raw)).toEqual(exactValue(line));
  });

  it("come back from export, one line each", async () => {
    const exported = [];
    for await (const batch of exportRecords(api.store)) exported.push(...batch);
    expect(exported.filter((line) => /[\r\n]/.test(line))).toEqual([]);
    expect(exported).toHaveLength(LINES.length);
    expect(exported.map(exactValue)).toEqual(expect.arrayContaining(LINES.map(([, line]) => exactValue(line))));
  });

  it("read as U+FFFD where PostgreSQL cannot hold them", async () => {
    expect(await read("a NUL and half a surrogate pair", "identity { name } request { statement }")).toEqual({
      identity: { name: "x\ufffd" },
      request: { statement: "SELECT a\ufffd, b\ufffd" },
    });
  });

  it("can be looked for with the characters that were logged", async () => {
    const data = await api.query(
      `query ($name: String!) {
        stats(filter: { identity: { eq: $name, contains: $name, in: [$name] } }) { count }
        identity(name: $name) { name }
        identities(search: $name) { totalCount }
        activity(activityId: $name) { id }
        repo(name: $name) { id }
        session(connectionId: $name) { id }
      }`,
      { name: "x\0" },
    );
    expect(data).toEqual({
      stats: { count: 1 },
      identity: { name: "x\ufffd" },
      identities: { totalCount: 1 },
      activity: null,
      repo: null,
      session: null,
    });
  });

  it("read as JSON.parse would have them", async () => {
    const selection = "service request { statement } response { records }";
    expect(await read("duplicate keys", selection)).toMatchObject({ service: "second", response: { records: 2 } });
    expect(await read("escaped keys", selection)).toMatchObject({
      service: "escaped",
      request: { statement: 'SELECT "é/\\"' },
    });
    expect(await read("odd white space", selection)).toMatchObject({
      request: { statement: "SELECT  1\n" },
      response: { records: 3 },
    });
    expect(await read("keys that objects inherit", selection)).toMatchObject({
      service: null,
      request: { statement: null },
    });
  });

  it("add up", async () => {
    const { stats } = await api.query("{ stats { count records { sum max } bytes { max } } }");
    expect(stats).toEqual({
      count: LINES.length,
      records: { sum: 4_000_000_011, max: 4_000_000_000 },
      bytes: { max: 7_000_000_000_000 },
    });
  });

  it("can be filtered and grouped by at any length", async () => {
    const { breakdown } = await api.query(
      "query ($text: String) { breakdown(filter: { session: { eq: $text } }, by: [APPLICATION, LABEL, POLICY]) { name } }",
      { text: LONG_TEXT },
    );
    expect(breakdown).toEqual([{ name: [LONG_TEXT, LONG_TEXT, LONG_TEXT].join(" / ") }]);
  });
});

describe("times", () => {
  const api = useApi([
    '{"activityId":"b","activityTime":"2026-05-01 00:00:00.0000002 +0000 UTC"}',
    '{"activityId":"a","activityTimeNanos":1777593600000000100}',
    '{"activityId":"c","activityTime":"0001-01-01 00:00:00 +0000 UTC","activityTimeNanos":-1,"time":"2026-05-01T00:00:00.0000003Z"}',
    '{"activityId":"first","activityTime":"1970-01-01T00:00:00.000000001Z"}',
    '{"activityId":"last","activityTime":"2199-12-31T23:59:59.999999999Z"}',
  ]);

  it("keep their nanoseconds, and their order in pages of one", async () => {
    expect(
      await readPages(api, "activities", { args: "direction: ASC", size: 1, fields: "activityId timeNanos" }),
    ).toEqual([
      { activityId: "first", timeNanos: "1" },
      { activityId: "a", timeNanos: "1777593600000000100" },
      { activityId: "b", timeNanos: "1777593600000000200" },
      { activityId: "c", timeNanos: "1777593600000000300" },
      { activityId: "last", timeNanos: "7258118399999999999" },
    ]);
  });

  it("are filtered to the nanosecond, from inclusive and to exclusive", async () => {
    const { activities } = await api.query(`{
      activities(filter: { from: "2026-05-01T00:00:00.0000002Z", to: "2026-05-01T00:00:00.0000003Z" }) { nodes { activityId } }
    }`);
    expect(activities.nodes).toEqual([{ activityId: "b" }]);
  });

  it("lie inside a range that is wider than any log's", async () => {
    const { stats } = await api.query('{ stats(filter: { from: "0001-01-01", to: "9999-12-31" }) { count } }');
    expect(stats.count).toBe(5);
  });
});
