import { appendFileSync, renameSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { record, untilStored } from "./support/records.ts";
import { Sandbox } from "./support/sandbox.ts";

describe("import --follow", () => {
  test("keeps up with growth, rotation and new files, and ends well on Ctrl-C", async () => {
    const box = await Sandbox.create();
    const store = await box.open();
    const path = box.write("logs/current.log", [record("first")]);
    const follower = box.start("import", "--follow", "--json", "logs");
    await untilStored(store, 1);

    appendFileSync(path, `${record("appended")}\n`);
    await untilStored(store, 2);

    appendFileSync(path, `${record("just before rotation")}\n`);
    renameSync(path, `${path}.1`);
    box.write("logs/current.log", [record("after rotation")]);
    box.write("logs/other/new.log", [record("new file")]);
    await untilStored(store, 5);

    const { status, stdout } = await follower.stop("SIGINT");
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ imported: 5, rejected: 0 });
  });

  test.for([["-"], ["--follow", "-"]])("stores a pipe's records while it pauses: %s", async (args) => {
    const box = await Sandbox.create();
    const store = await box.open();
    const importer = box.start("import", "--json", ...args);
    const second = record("second");
    importer.child.stdin.write(`${record("first")}\n${second.slice(0, 20)}`);
    await untilStored(store, 1);
    importer.child.stdin.write(`${second.slice(20)}\n`);
    await untilStored(store, 2);
    importer.child.stdin.end();
    expect(await importer.ended).toMatchObject({ status: 0, stdout: expect.stringContaining('"imported":2') });
  });

  test("fails at once on a path that does not exist", async () => {
    const box = await Sandbox.create();
    expect(await box.run("import", "--follow", "typo.log")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("typo.log"),
    });
  });
});
