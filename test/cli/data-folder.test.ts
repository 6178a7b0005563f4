import { join } from "node:path";
import { expect, test } from "vitest";
import { Sandbox } from "./support/sandbox.ts";

test("a command says when it creates a store, and status says whose PostgreSQL runs it", async () => {
  const box = await Sandbox.withoutStore();
  box.env.AUDITGRAPH_POSTGRES_BIN = "npm";
  expect(await box.run("status")).toEqual({
    status: 0,
    stdout: expect.stringMatching(/^Programs .*native.bin \(the copy from npm\)$/m),
    stderr: `Creating a new store in ${box.dataDir}\n`,
  });

  // What the copy from npm made opens with whichever PostgreSQL of that version is found.
  box.env.AUDITGRAPH_POSTGRES_BIN = undefined;
  const { stdout, stderr } = await box.run("status", "--json");
  expect(stderr).toBe("");
  const { postgres, programs } = JSON.parse(stdout);
  expect(postgres).toMatch(/^18\./);
  expect(programs.source).toBe(programs.folder.endsWith(join("native", "bin")) ? "npm" : "machine");
});
