import { describe, expect, it } from "vitest";
import { FULL_RECORD } from "./support/full-record.ts";
import { queriesForEveryField } from "./support/selections.ts";
import { useApi } from "./support/setup.ts";

const api = useApi([FULL_RECORD]);

const execute = (source: string, context = {}) => api.execute(source, {}, { canReadStatements: false, ...context });

describe("without the statements scope", () => {
  it.each([
    "raw",
    "connectionError",
    "cyralContext.attributes",
    "request.statement",
    "request.preparedStatement",
    "request.cursorStatement",
    "request.baseStatement",
    "request.rewrittenStatement",
    "request.fingerprint",
    "request.filters",
    "request.statementData",
    "request.userConfigParameters",
    "request.sessionParameters",
    "request.error",
    "response.message",
  ])("%s is null and forbidden, and its neighbours stand", async (field) => {
    const path = field.split(".");
    const selection = path.reduceRight((inner, outer) => `${outer} { ${inner} }`);
    const { data, errors } = await execute(`{ activities { nodes { service ${selection} } } }`);
    const withNull = path.reduceRight((inner, outer) => ({ [outer]: inner }), null);
    expect(data.activities.nodes).toEqual([{ service: "pg-wire", ...withNull }]);
    expect(errors).toMatchObject([{ path: ["activities", "nodes", 0, ...path], extensions: { code: "FORBIDDEN" } }]);
  });

  it.each([
    'stats(filter: { statement: { contains: "secret" } }) { count }',
    'stats(filter: { fingerprint: { startsWith: "SELECT" } }) { count }',
    'stats(filter: { or: [{ not: { and: [{ statement: { eq: "x" } }] } }] }) { count }',
    "stats { distinct(of: FINGERPRINT) }",
    "breakdown(by: [REPO, FINGERPRINT]) { stats { count } }",
    "breakdown(by: [REPO]) { stats { distinct(of: FINGERPRINT) } }",
    "timeseries(by: [FINGERPRINT]) { name }",
    "breakdown(by: [REPO], rankBy: { distinct: FINGERPRINT }) { name }",
    "breakdown(by: [REPO], having: [{ metric: { distinct: ERROR }, is: { gt: 0 } }]) { name }",
    'stats(filter: { error: { eq: "secret" } }) { count }',
    'breakdown(by: [REPO], rankBy: { measure: COUNT, per: { measure: COUNT, filter: { statement: { matches: "s" } } } }) { name }',
    'timeseries(having: [{ metric: { measure: COUNT, filter: { fingerprint: { endsWith: "?" } } }, is: { gt: 0 } }]) { name }',
    ...["activities", "violations", "identities", "repos", "policies", "sessions"].map(
      (list) => `${list}(filter: { statement: { contains: "secret" } }) { totalCount }`,
    ),
    'repos { nodes { stats(filter: { statement: { contains: "secret" } }) { count } } }',
    "repos { nodes { breakdown(by: [FINGERPRINT]) { name } } }",
  ])("%s is forbidden", async (field) => {
    const { data, errors } = await execute(`{ answer: ${field} }`);
    expect(data).toEqual({ answer: null });
    expect(errors?.map(({ extensions }) => extensions.code)).toEqual(["FORBIDDEN"]);
  });

  it("no field of the schema gives away a value from a database", async () => {
    const secretsIn = async (context: object) => {
      const results = [];
      for (const { source } of queriesForEveryField()) results.push(await execute(source, context));
      return new Set(JSON.stringify(results).match(/secret-\d+/g));
    };
    expect((await secretsIn({ canReadStatements: true })).size).toBe(11);
    expect(await secretsIn({})).toEqual(new Set());
  });

  it("a token's own filter may still look at statements", async () => {
    const { data } = await execute("{ stats { count } }", { filter: { statement: { contains: "pay.cards" } } });
    expect(data).toEqual({ stats: { count: 1 } });
  });
});
