import { describe, expect, it } from "vitest";
import { checkPatterns } from "../../src/graphql/execution/check-patterns.ts";
import { record, useApi } from "./support/setup.ts";

const APPLICATIONS = ["Éclair", "éCLAIR 2", "Привет", "ΟΔΟΣ", "οδος", "a.b", "axb", "50%", "[é]", "psql"];

const api = useApi([
  ...APPLICATIONS.map((applicationName) => record("2026-05-01T12:00:00Z", { client: { applicationName } })),
  record("2026-05-01T15:00:00Z", { sidecar: { name: `${"a".repeat(999)}b` } }),
  // A Saturday.
  record("2026-05-02T07:10:00Z", {
    identity: { endUser: "ann" },
    request: { statementType: "UPDATE", statement: "UPDATE t SET city = 'Évry' WHERE id = 42" },
  }),
]);

const COUNT = "query ($filter: ActivityFilter) { stats(filter: $filter) { count } }";
const count = async (filter: object) => (await api.query(COUNT, { filter })).stats.count;

it.each([
  [{ endsWith: "LAIR" }, ["Éclair"]],
  [{ endsWith: "ВЕТ" }, ["Привет"]],
  [{ endsWith: "οσ" }, ["ΟΔΟΣ", "οδος"]],
  [{ endsWith: ".b" }, ["a.b"]],
  [{ endsWith: "%" }, ["50%"]],
  [{ matches: "a.b" }, ["a.b", "axb"]],
  [{ matches: "^PSQL$|\\d%" }, ["50%", "psql"]],
  [{ matches: "^é+clair" }, ["Éclair", "éCLAIR 2"]],
  [{ matches: "^\\u00c9" }, ["Éclair", "éCLAIR 2"]],
  [{ matches: "^[А-Я]+$" }, ["Привет"]],
  [{ matches: "^[^[:digit:]é-]clair" }, []],
  [{ matches: "^[]É-]clair$" }, ["Éclair"]],
  [{ matches: "δοσ$" }, ["ΟΔΟΣ", "οδος"]],
  [{ matches: "\\[É\\]" }, ["[é]"]],
  [{ matches: "***=[É]" }, ["[é]"]],
  [{ matches: "(?c)^É" }, ["Éclair"]],
  [{ matches: "^\\w+$" }, ["axb", "psql"]],
  [{ matches: "clair", endsWith: "2" }, ["éCLAIR 2"]],
])("%j finds %j", async (application, names) => {
  const source = "query ($filter: ActivityFilter) { breakdown(filter: $filter, by: [APPLICATION]) { name } }";
  const { breakdown } = await api.query(source, { filter: { application } });
  expect(breakdown.map(({ name }) => name)).toEqual(names);
});

it.each([
  [{ statement: { endsWith: "ID = 42" } }, 1],
  [{ statement: { endsWith: "id = 4" } }, 0],
  [{ statement: { matches: "'évry' where id = \\d\\d$" } }, 1],
  [{ statement: { matches: "id = \\?" } }, 0],
  [{ hourOfDay: { matches: "^0[5-8]" } }, 1],
  [{ hourOfDay: { endsWith: "2" } }, APPLICATIONS.length],
])("%j finds %i", async (filter, found) => expect(await count(filter)).toBe(found));

describe("a pattern", () => {
  it.each(["(open", "[é", "a{2,1}", "*", "\\"])(
    "that is not valid, %j, fails its own field by name",
    async (matches) => {
      const source = `query ($matches: String) {
      all: stats { count }
      stats(filter: { from: "2030-01-01", statement: { matches: $matches } }) { count }
    }`;
      const { data, errors } = await api.execute(source, { matches });
      expect(data).toEqual({ all: { count: APPLICATIONS.length + 2 }, stats: null });
      expect(errors[0].extensions.code).toBe("BAD_USER_INPUT");
      expect(errors[0].message).toContain(`matches is ${JSON.stringify(matches)}, but must be a PostgreSQL regular`);
    },
  );

  it("is checked before a token's filter is saved", async () => {
    await checkPatterns(api.store, { not: { repo: { matches: "(closed)" } } });
    await expect(checkPatterns(api.store, { not: { repo: { matches: "(open" } } })).rejects.toThrow('"(open"');
  });

  it("that runs away is stopped by the timeout", async () => {
    const filter = { sidecar: { matches: "^(a*)(a*)(a*)(a*)(a*)(a*)\\1\\2\\3\\4\\5\\6b$" } };
    const { errors } = await api.execute(COUNT, { filter }, { limits: { timeoutMs: 200 } });
    expect(errors[0].extensions.code).toBe("TIMEOUT");
  });

  it("counts by its length towards the size of a filter", async () => {
    const { errors } = await api.execute(COUNT, { filter: { repo: { matches: "a".repeat(5001) } } });
    expect(errors[0].extensions.code).toBe("LIMIT_EXCEEDED");
  });
});

describe("a value of a closed set", () => {
  it.each([
    { hourOfDay: { eq: "7" } },
    { hourOfDay: { in: ["07:00", "8"] } },
    { dayOfWeek: { eq: "Saturday" } },
    { dayOfWeek: { in: ["sat", "SUN"] } },
    { category: { eq: "Data change" } },
    { category: { eq: "DATA_CHANGE" } },
    { identityKind: { eq: "Person" } },
  ])("is read as meant in %j", async (filter) => expect(await count(filter)).toBe(1));

  it.each([{ hourOfDay: { eq: "-7" } }, { dayOfWeek: { eq: "s" } }, { category: { eq: "change" } }])(
    "is not guessed in %j",
    async (filter) => expect(await count(filter)).toBe(0),
  );
});
