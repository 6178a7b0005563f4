import { buildSchema } from "graphql";
import { describe, expect, test } from "vitest";
import { record, sampleLogs } from "./support/records.ts";
import { Sandbox } from "./support/sandbox.ts";

const BY_REPO = "{ breakdown(by: [REPO]) { key { repo } stats { count } } }";

function loaded(lines = ["billing", "billing", "=orders"].map((name, id) => record(`${id}`, { repo: { name } }))) {
  return Sandbox.loaded(lines);
}

describe("query", () => {
  test("gives the GraphQL response for text, a file or standard input", async () => {
    const box = await loaded();
    const expected = { data: { stats: { count: 2 } } };
    const source =
      "query All { stats { count } } query One($repo: String) { stats(filter: { repo: { eq: $repo } }) { count } }";
    const options = ["--operation", "One", "--variables", '{"repo": "billing"}'];
    expect(await box.json("query", source, ...options)).toEqual(expected);
    expect(await box.json("query", box.write("q.graphql", source), ...options)).toEqual(expected);
    const piped = box.start("query", "-", ...options);
    piped.child.stdin.end(source);
    expect(JSON.parse((await piped.ended).stdout)).toEqual(expected);
    expect(await box.run("query", source)).toMatchObject({
      status: 2,
      stderr: "error: --operation must be one of All, One.\n",
    });
  });

  test("prints one list as a table or as CSV", async () => {
    const box = await loaded();
    expect((await box.output("query", "--format", "table", BY_REPO)).split("\n")).toEqual([
      "key.repo  stats.count",
      "--------  -----------",
      "billing             2",
      "=orders             1",
      "",
    ]);
    expect(await box.output("query", "--format", "csv", BY_REPO)).toBe("key.repo,stats.count\nbilling,2\n'=orders,1\n");
  });

  test("prints single values, several lists and lists in lists as tables", async () => {
    const box = await loaded();
    const source = `{
      stats { count }
      repos(first: 1, direction: DESC) { totalCount nodes { name } }
      violations { nodes { time } }
      breakdown(by: [REPO], limit: 1) { name breakdown(by: [ACTIVITY_TYPE]) { name } }
    }`;
    expect((await box.output("query", "--format", "table", source)).split("\n\n")).toEqual([
      "stats.count       3\nrepos.totalCount  2",
      "repos.nodes\nname\n-------\nbilling",
      "violations.nodes: no rows",
      "breakdown.0.name  billing",
      "breakdown.0.breakdown\nname\n-----\nquery\n",
    ]);
  });

  test("explains how it answered", async () => {
    const box = await loaded();
    const { extensions } = await box.json("query", "--explain", BY_REPO);
    expect(extensions.explain).toContainEqual(
      expect.objectContaining({ sql: expect.stringMatching(/select/i), ms: expect.any(Number) }),
    );
    expect((await box.run("query", "--explain", "--format", "csv", BY_REPO)).stderr).toMatch(/^-- .* ms, from \w+/m);
  });

  test("ends with status 1 on an error, and keeps the answers that stand", async () => {
    const box = await loaded();
    const partial = await box.run("query", "{ stats { count } activities(first: -1) { totalCount nodes { time } } }");
    expect(partial.status).toBe(1);
    expect(JSON.parse(partial.stdout)).toMatchObject({
      data: { stats: { count: 3 } },
      errors: [{ extensions: { code: "BAD_USER_INPUT" } }],
    });
    const invalid = await box.run("query", "--format", "table", "{ stats { cuont } }");
    expect(invalid).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/"cuont".*\(line 1, column 11\)/),
    });
  });
});

test("CSV and export give every record, and end quietly when their reader leaves", async () => {
  const box = await loaded(sampleLogs(2500));
  const csv = ["query", "--format", "csv", "{ activities { nodes { raw } } }"];
  expect((await box.output(...csv)).trim().split("\n")).toHaveLength(2501);
  for (const args of [csv, ["export"]]) {
    const running = box.start(...args);
    running.child.stdout.once("data", () => running.child.stdout.destroy());
    expect(await running.ended).toMatchObject({ status: 0, stderr: "" });
  }
});

test("text from logs never reaches a terminal as control characters", async () => {
  const box = await Sandbox.create();
  const name = "a\u001b[2J\u009b31m\u007f\u202e\r\nb";
  const path = box.write("bad\u001b[31m.log", [record("1", { repo: { name } }), '{"activityId":"\u001b[2J\u009b']);
  const imported = await box.run("import", path);
  const [table, json, exported, ...others] = await Promise.all([
    box.output("query", "--format", "table", BY_REPO),
    box.output("query", BY_REPO),
    box.output("export"),
    box.output("rejects"),
    box.output("rejects", "--json"),
  ]);
  expect(imported.stderr).toContain(String.raw`bad\u001b[31m.log:2: rejected`);
  expect(table).toContain(String.raw`a\u001b[2J\u009b31m\u007f\u202e\r\nb`);
  expect(JSON.parse(json).data.breakdown[0].key.repo).toBe(name);
  expect(JSON.parse(exported).repo.name).toBe(name);
  expect([imported.stderr, table, json, exported, ...others].join("").replaceAll("\n", "")).not.toMatch(
    /[\p{Cc}\u202e]/u,
  );
});

test("a slip gets a hint, a value that never occurs gets a warning, and wide characters line up", async () => {
  const box = await loaded(["請求書", "e\u0301te\u0301"].map((name, id) => record(`${id}`, { repo: { name } })));
  expect((await box.run("query", "--format", "table", "{ activities { time } }")).stderr).toContain("nodes { time }");
  const unknown = await box.run("query", '{ stats(filter: { repo: { eq: "請求" } }) { count } }');
  expect(unknown).toMatchObject({ status: 0, stderr: expect.stringMatching(/^warning: .*請求/) });
  expect(JSON.parse(unknown.stdout).extensions.warnings).toHaveLength(1);
  const table = await box.output("query", "--format", "table", "{ breakdown(by: [REPO]) { name stats { count } } }");
  expect(table.split("\n").slice(2, 4)).toEqual([`e\u0301te\u0301${" ".repeat(15)}1`, `請求書${" ".repeat(12)}1`]);
});

test("schema prints a schema that GraphQL can build", async () => {
  const box = await Sandbox.withoutStore();
  expect(buildSchema(await box.output("schema")).getType("ActivityFilter")).toBeDefined();
});
