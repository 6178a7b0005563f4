import { describe, expect, test } from "vitest";
import type { Store } from "../../src/store/store.ts";
import { eventually, type Running } from "./support/process.ts";
import { expectExactly, sampleLogs, untilStored } from "./support/records.ts";
import { asLines, Sandbox } from "./support/sandbox.ts";

const lines = sampleLogs(6000);

/** Feeds an importer a third of the lines, and then holds it in the middle of the transaction that stores more. */
async function stallMidLoad(store: Store, importer: Running): Promise<() => void> {
  importer.child.stdin.write(asLines(lines.slice(0, 2000)));
  await untilStored(store, 2000);
  const blocker = await store.pool.connect();
  await blocker.query("BEGIN; LOCK TABLE auditgraph.period_counts IN SHARE MODE");
  importer.child.stdin.write(asLines(lines.slice(2000, 4000)));
  await eventually(async () => {
    const { rowCount } = await store.pool.query(
      `SELECT FROM pg_locks held JOIN pg_locks wanted USING (pid, database)
       WHERE NOT wanted.granted AND held.mode = 'RowExclusiveLock'
         AND held.relation = 'auditgraph.activity_rows'::regclass AND wanted.relation = 'auditgraph.period_counts'::regclass`,
    );
    expect(rowCount).toBeGreaterThan(0);
  });
  return () => blocker.release(true);
}

describe("every record ends up stored once, with the right totals", () => {
  test("when the importer is killed in the middle of a load, and runs again", async () => {
    const box = await Sandbox.create();
    const store = await box.open();
    const importer = box.start("import", "-");
    const release = await stallMidLoad(store, importer);
    await importer.stop("SIGKILL");
    release();

    expect(await box.json("import", "--json", box.write("all.log", lines))).toMatchObject({
      imported: 4000,
      duplicates: 2000,
    });
    await expectExactly(store, lines);
  });

  test("when PostgreSQL is killed in the middle of a load, and the import runs again", async () => {
    const box = await Sandbox.embedded();
    const store = await box.open();
    const importer = box.start("import", "-");
    const release = await stallMidLoad(store, importer);
    box.signalPostgres("SIGKILL");

    const { status, stderr } = await importer.ended.finally(release);
    expect(status).toBe(1);
    const message = /Lost the database .* after storing ([\d,]+) records\. It is safe to run the import again/;
    expect(stderr).toMatch(message);
    // A batch can still commit, if the blocker's connection ends before the importer's or the server is soon back.
    const reported = Number(message.exec(stderr)[1].replace(",", ""));
    const { imported, duplicates } = await box.json("import", "--json", box.write("all.log", lines));
    expect(reported).toBeGreaterThanOrEqual(2000);
    expect(duplicates).toBeGreaterThanOrEqual(reported);
    expect(imported + duplicates).toBe(6000);
    await expectExactly(store, lines);
  });

  test.for([
    ["import", "--follow", "-"],
    ["serve", "-"],
  ])("when PostgreSQL is killed under %s %s, which waits for it", async (args) => {
    const box = await Sandbox.embedded();
    const store = await box.open();
    const importer = box.start(...args);
    const release = await stallMidLoad(store, importer);
    box.signalPostgres("SIGKILL");
    await importer.says(/Lost the database/).finally(release);

    importer.child.stdin.end(asLines(lines.slice(4000)));
    await importer.says(/Imported 6,000 records/);
    await expectExactly(store, lines);
  });

  test("when two importers read overlapping files at once, in opposite orders", async () => {
    const box = await Sandbox.create();
    const store = await box.open();
    const importers = [box.start("import", "--json", "-"), box.start("import", "--json", "-")];
    // Both are known to be running before the overlap is sent.
    importers[0].child.stdin.write(asLines(lines.slice(0, 1000)));
    importers[1].child.stdin.write(asLines(lines.slice(5000)));
    await untilStored(store, 2000);
    importers[0].child.stdin.end(asLines(lines.slice(1000, 5000)));
    importers[1].child.stdin.end(asLines(lines.slice(1000, 5000).reverse()));

    const ends = await Promise.all(importers.map(({ ended }) => ended));
    expect(ends).toMatchObject([{ status: 0 }, { status: 0 }]);
    const [a, b] = ends.map(({ stdout }) => JSON.parse(stdout));
    expect([a.imported + b.imported, a.duplicates + b.duplicates]).toEqual([6000, 4000]);
    await expectExactly(store, lines);
  });
});
