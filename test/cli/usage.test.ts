import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { Sandbox } from "./support/sandbox.ts";

test.for([
  [[], "Usage: auditgraph"],
  [["improt"], "Did you mean import?"],
  [["import"], "missing required argument 'path'"],
  [["serve", "--port", "80000"], "from 0 to 65535"],
  [["serve", "--retain", "400"], "such as 400d"],
  [["serve", "--max-depth", "deep"], "--max-depth"],
  [["query", "missing.graphql"], "neither GraphQL text nor a file"],
  [["query", "{ stats { count } }", "--variables", "{a: 1}"], "Expected JSON"],
  [["export", "--filter", '{"repos": {"eq": "a"}}'], "repos"],
  [["prune", "--before", "yesterday"], "yesterday"],
  [["token", "create", "a", "--scope", "admin"], "not one of read, statements, ingest"],
  [["token", "create", "a", "--filter", '{"from": "soon"}'], "soon"],
  [["token", "create", "a", "--expires", "2020-01-01"], "has passed"],
  [["status", "--data-dir", "a", "--database-url", "b"], "not both"],
  [["status", "--data-dir", ""], "--data-dir is empty"],
  [["status", "--database-url", "no-url"], "must look like postgres://"],
  [["distribute"], "no Citus"],
] as const)("%j is wrong usage, and touches no store", async ([args, message]) => {
  const box = await Sandbox.withoutStore();
  expect(await box.run(...args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(existsSync(box.dataDir)).toBe(false);
});

test("--version prints the package's version", async () => {
  expect(await (await Sandbox.withoutStore()).output("--version")).toMatch(/^\d+\.\d+\.\d+.*\n$/);
});
