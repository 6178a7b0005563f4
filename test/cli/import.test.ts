import { realpathSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readStatus } from "../../src/store/upkeep/status.ts";
import { expectExactly, record, sampleLogs, untilStored } from "./support/records.ts";
import { asLines, Sandbox } from "./support/sandbox.ts";

describe("import", () => {
  test("stores folders, gzip and standard input, with rollups, and adds nothing the second time", async () => {
    const box = await Sandbox.create();
    const lines = sampleLogs(900);
    box.write("logs/a.log", lines.slice(0, 300));
    box.write("logs/deep/b", gzipSync(asLines(lines.slice(300, 600))));
    const first = box.start("import", "logs", "-");
    first.child.stdin.end(asLines(lines.slice(600)));

    const { status, stdout, stderr } = await first.ended;
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(/^Imported 900 records in [\d.]+ s \(0 duplicates, 0 skipped, 0 rejected\)\.\n$/);
    const store = await box.open();
    expect(await readStatus(store)).toMatchObject({ awaitingRollup: 0 });
    expect(await box.output("import", "--json", "logs")).toBe(
      '{"imported":0,"duplicates":600,"skipped":0,"rejected":0}\n',
    );
    await expectExactly(store, lines);
  });

  test("says where the records were, and what it did not understand", async () => {
    const box = await Sandbox.create();
    const newer = record("a", { policyViolated: "true", triggeredPolicies: [{}], request: { hint: 1 } });
    const forged = `ERROR could not parse: ${record("forged")}`;
    box.write("a.log", [`{"jsonPayload":${newer}}`, `{"jsonPayload":${record("b")}}`, forged]);
    const { status, stdout, stderr } = await box.run("import", "a.log");
    expect(status).toBe(0);
    expect(stdout).toMatch(/^Imported 2 records .* 1 skipped.* found in jsonPayload\.\n$/);
    expect(stderr.trim().split("\n")).toEqual([
      expect.stringContaining("policyViolated comes without entries in policyViolations in 1 record."),
      expect.stringContaining("Skipped 1 line in which an activity is only quoted"),
      "Kept in raw, but not understood: request.hint, triggeredPolicies.",
    ]);
  });

  test("shows the first rejects, keeps them all once, and ends with status 3", async () => {
    const box = await Sandbox.create();
    const timeless = Array.from({ length: 7 }, (_, index) => `{"activityId":"timeless-${index}"}`);
    const path = realpathSync(box.write("mixed.log", [record("a"), ...timeless, record("b")]));

    const { status, stdout, stderr } = await box.run("import", "--json", "mixed.log");
    expect(status).toBe(3);
    expect(JSON.parse(stdout)).toEqual({ imported: 2, duplicates: 0, skipped: 0, rejected: 7 });
    expect(stderr.match(/^.*:\d(?=: rejected: it has no time)/gm)).toEqual(
      [2, 3, 4, 5, 6].map((line) => `${path}:${line}`),
    );

    await box.run("import", "mixed.log");
    const rejects = (await box.output("rejects", "--json")).trim().split("\n");
    expect(rejects.map((line) => JSON.parse(line))).toEqual(
      timeless.map((text, index) => ({
        source: path,
        line: index + 2,
        cause: expect.stringContaining("no time"),
        text,
      })),
    );
    expect(await box.output("rejects")).toMatch(/^.*mixed\.log:2: it has no time.*\n {4}{"activityId":"timeless-0"}\n/);
  });

  test("lists the same fault for each file that has it, once, however its path is typed", async () => {
    const box = await Sandbox.create();
    const paths = ["a/log", "b/log"].map((name) => realpathSync(box.write(name, "BZh9 packed\n")));
    await box.run("import", "a", "b");
    await box.run("import", "./b/../a/log", paths[1]);
    const rejects = (await box.output("rejects", "--json")).trim().split("\n");
    expect(rejects.map((line) => JSON.parse(line))).toMatchObject(paths.map((source) => ({ source, text: "" })));
  });

  test("names a file with no activity in it, and an empty folder", async () => {
    const box = await Sandbox.create();
    const path = realpathSync(box.write("notes.txt", ["starting up", "listening"]));
    box.write("empty/.hidden", "");
    const { status, stderr } = await box.run("import", "notes.txt", "empty");
    expect(status).toBe(0);
    expect(stderr).toBe(`empty: no files found.\n${path}: no activity found (2 other lines skipped).\n`);
  });

  test("stores the other files when one cannot be read", async () => {
    const box = await Sandbox.create();
    box.write("a.log", [record("a")]);
    box.write("c.log", [record("c")]);
    const { status, stdout, stderr } = await box.run("import", "--json", "a.log", "b.log", "c.log");
    expect(status).toBe(1);
    expect(stderr).toContain("Cannot read b.log: no such file or folder");
    expect(JSON.parse(stdout).imported).toBe(2);
  });

  test("lets many small files share transactions", async () => {
    const box = await Sandbox.create();
    for (let index = 0; index < 300; index++) box.write(`logs/${index}.log`, [record(`id-${index}`)]);
    expect(await box.json("import", "--json", "logs")).toMatchObject({ imported: 300 });
    const { rows } = await (await box.open()).pool.query("SELECT DISTINCT xmin::text FROM auditgraph.activity_rows");
    expect(rows.length).toBeLessThan(150);
  });

  test("keeps what it has read on Ctrl-C, and does not reject a half-read line", async () => {
    const box = await Sandbox.create();
    const store = await box.open();
    const importer = box.start("import", "--json", "-");
    importer.child.stdin.write(`${record("a")}\n${record("b").slice(0, 30)}`);
    await untilStored(store, 1);

    const { status, stdout, stderr } = await importer.stop("SIGINT");
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toEqual({ imported: 1, duplicates: 0, skipped: 0, rejected: 0 });
    expect(stderr).toBe("error: Interrupted. Run the import again to store the rest.\n");
  });
});
