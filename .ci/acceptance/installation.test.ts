import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ENV, expectPages, freshCommand, ROOT, run, SHARED, scratchFolder, startServing } from "./support.ts";

const LOGS = join(SHARED, "samples/forms/plain.ndjson");
const COUNT = "{ stats { count } }";
const NOBODY = 65_534;
// Fails where npm would warn that a package needs a later Node.js. Newer @graphql-tools do, so package.json pins them
// and graphql-yoga: its `overrides` hold only in a clone.
const STRICT = "--engine-strict";

async function freshClone() {
  const folder = scratchFolder();
  await run("git", ["clone", "--quiet", ROOT, "clone"], { cwd: folder });
  return { folder, clone: join(folder, "clone") };
}

const SOURCES = {
  async "npm pack"() {
    const { clone } = await freshClone();
    const [{ filename }] = JSON.parse(await run("npm", ["pack", "--json", STRICT], { cwd: clone }));
    return join(clone, filename);
  },
  "a git URL": async () => `git+${pathToFileURL((await freshClone()).clone)}`,
};

test.for(Object.keys(SOURCES))("installed from %s, demo, import, query and serve work", async (source) => {
  const project = scratchFolder();
  writeFileSync(join(project, "package.json"), "{}");
  await run("npm", ["install", STRICT, await SOURCES[source]()], { cwd: project });
  expect(["tsx", "typescript", "vite"].filter((name) => existsSync(join(project, "node_modules", name)))).toEqual([]);

  const command = freshCommand(join(project, "node_modules/.bin/auditgraph"));
  const demo = await command.start("demo");
  expect((await demo.query(COUNT)).stats.count).toBeGreaterThan(1000);
  await expectPages(demo.url);
  await demo.stop();

  const server = await command.start("serve");
  expect(await command.import(LOGS)).toMatchObject({ imported: 12 });
  expect(await command.query(COUNT)).toEqual({ stats: { count: 12 } });
  expect(await server.query(COUNT)).toEqual({ stats: { count: 12 } });
});

test("npm start works in a fresh clone: as root in a private folder, then as an ordinary user", async () => {
  const { folder, clone } = await freshClone();
  // As on a machine that has nothing but Node.js.
  const env = { ...ENV, AUDITGRAPH_POSTGRES_BIN: "npm" };
  const demo = await startServing("npm", ["start", "--", "--data-dir", "data"], { cwd: clone, env });
  expect((await demo.query(COUNT)).stats.count).toBeGreaterThan(1000);
  await expectPages(demo.url);
  await demo.stop();
  expect(existsSync(join(clone, "data/demo/postgres/PG_VERSION"))).toBe(true);
  expect(existsSync(join(clone, "data/demo/postgres/postmaster.pid"))).toBe(false);

  writeFileSync(join(clone, "docs", "my.log"), readFileSync(LOGS));
  await run("chown", ["-R", `${NOBODY}:${NOBODY}`, folder]);
  chmodSync(folder, 0o755);
  const asUser = { uid: NOBODY, gid: NOBODY, env: { PATH: ENV.PATH, HOME: folder } };
  const server = await startServing("npm", ["start", "--", "my.log"], { ...asUser, cwd: join(clone, "docs") });
  expect(await server.query(COUNT)).toEqual({ stats: { count: 12 } });
});

test("the lock files name no registry", () => {
  for (const file of ["package-lock.json", "bench/package-lock.json"]) {
    expect(readFileSync(join(ROOT, file), "utf8")).not.toContain('"resolved"');
  }
});
